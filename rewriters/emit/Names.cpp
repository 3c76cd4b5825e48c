#include "rewriters/emit/Names.h"
#include "matchers/function/Queries.h"
#include "matchers/lowering/NameHints.h"
#include "matchers/preprocessor/Preprocessing.h"
#include "rewriters/edit/ClassText.h"
#include "rewriters/emit/Declarations.h"
#include "rewriters/text/Naming.h"
#include "rewriters/text/Tokens.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

/// Only what precedes \p F counts, so that every file that includes it arrives
/// at the same name.
static bool hasVariableBefore(const DeclContext *Namespace,
                              const IdentifierInfo *Id, const FunctionDecl *F,
                              const TargetLanguage &Lang) {
  const SourceManager &SM = F->getASTContext().getSourceManager();
  SmallVector<const DeclContext *, 2> Scopes{Namespace};
  for (const UsingDirectiveDecl *Each : Namespace->using_directives())
    if (Each->getNominatedNamespace()->isAnonymousNamespace())
      Scopes.push_back(Each->getNominatedNamespace());
  return llvm::any_of(Scopes, [&](const DeclContext *Scope) {
    return llvm::any_of(Scope->lookup(Id), [&](const NamedDecl *D) {
      // In C, Clang also warns of shadowing the library's enumerators.
      bool Counts = !isInSystemHeader(D) ||
                    (isa<EnumConstantDecl>(D) && !Lang.hasNamespaces());
      return isa<VarDecl, EnumConstantDecl>(D) && Counts &&
             SM.isBeforeInTranslationUnit(D->getCanonicalDecl()->getLocation(),
                                          F->getLocation());
    });
  });
}

/// Whether a local named \p Id in \p F would shadow a variable or a member.
static bool shadows(const IdentifierInfo *Id, const FunctionDecl *F,
                    const TargetLanguage &Lang) {
  auto HasDataMember = [&](const CXXRecordDecl *Class) {
    return llvm::any_of(
        Class->lookup(Id),
        llvm::IsaPred<FieldDecl, IndirectFieldDecl, VarDecl, EnumConstantDecl>);
  };
  for (const DeclContext *Scope = F->getParent(); Scope;
       Scope = Scope->getParent()) {
    const auto *Class = dyn_cast<CXXRecordDecl>(Scope);
    const auto *Outer = dyn_cast<FunctionDecl>(Scope);
    if ((Class && anyOfClassAndBases(Class, HasDataMember)) ||
        (Outer && declaresName(Outer, Id->getName())) ||
        (Scope->isFileContext() && hasVariableBefore(Scope, Id, F, Lang)))
      return true;
  }
  return false;
}

Names::Names(RewriteContext &RC, const Plan &P, const Layout &Style,
             bool MovesLocals)
    : RC(RC), P(P), Style(Style) {
  collectTaken();
  renameCollisions(MovesLocals);
}

void Names::collectTaken() {
  for (auto [Index, Word] : llvm::enumerate(P.Text.words()))
    if (Word.Kind == tok::raw_identifier && !P.Text.isQualified(Index))
      Taken.insert(Word.Text);
  for (const ParmVarDecl *Parameter : P.F.decl()->parameters())
    Global.insert(nameOf(Parameter));
  // A helper function is declared with the names of the first declaration.
  for (const ParmVarDecl *Parameter : P.F.decl()->getFirstDecl()->parameters())
    Taken.insert(nameOf(Parameter));
  auto Note = [&](const Stmt *S) {
    std::optional<MemberAccess> Access = memberAccess(S);
    if (const auto *Ref = dyn_cast<DeclRefExpr>(S); Ref && !Ref->hasQualifier())
      (P.F.decl()->Encloses(Ref->getDecl()->getDeclContext()) ? Taken : Global)
          .insert(nameOf(Ref->getDecl()));
    else if (Access && !Access->Base)
      Global.insert(Access->Name.getAsString());
    else if (const auto *Overloads = dyn_cast<UnresolvedLookupExpr>(S);
             Overloads && !Overloads->getQualifier())
      Global.insert(Overloads->getName().getAsString());
    return true;
  };
  walk(P.F.body(), Note);
  for (const CallSite &Site : P.F.sites())
    for (const Expr *Default :
         llvm::drop_begin(Site.Arguments, Site.WrittenArguments))
      walk(Default, Note);
}

bool Names::isPlainlyNamed(const ValueDecl *D) const {
  // In another configuration, a macro may have the name in its own text.
  auto MayHideName = [&](const BodyText::Word &Each) {
    if (Each.Kind != tok::raw_identifier)
      return false;
    const MacroInfo *Macro =
        macroAt(RC.TU.PP.getIdentifierInfo(Each.Text),
                P.Text.locationOf(Each.At.Begin), RC.TU.PP);
    return Macro && (Macro->isFunctionLike() || Macro->tokens_empty()) &&
           !RC.sources().isInSystemHeader(Macro->getDefinitionLoc());
  };
  return D->getLocation().isFileID() &&
         llvm::none_of(P.Text.words(), MayHideName) &&
         llvm::none_of(P.Text.unseenIn({0, ~0U}),
                       [&](auto &Each) { return Each.Decl == D; }) &&
         llvm::none_of(referencesIn(P.F.body()), [&](auto *Ref) {
           return Ref->getDecl() == D && Ref->getLocation().isMacroID();
         });
}

/// The locals called \p Name, each with the text in which the name means it.
static auto scopesOfLocals(StringRef Name, const Plan &P) {
  std::vector<std::pair<const VarDecl *, Span>> Scopes;
  for (auto [Var, In] : localsIn(P.F.body())) {
    const Stmt *Scope = P.F.parent(In);
    while (isa_and_nonnull<SwitchCase, LabelStmt>(Scope))
      Scope = P.F.parent(Scope);
    if (Scope && nameOf(Var) == Name)
      Scopes.emplace_back(Var,
                          Span{P.Text.extentOf(Var->getLocation()).Begin,
                               P.Text.extentOf(Scope->getSourceRange()).End});
  }
  return Scopes;
}

/// Whether \p D, at the top of the function, would hide something that the text
/// names outside its own scope, or would be shadowed.
bool Names::collidesAtTop(const ValueDecl *D) const {
  auto Scopes = scopesOfLocals(nameOf(D), P);
  // The plan's variables are renamed in their own turn. A -Wshadow warning is
  // no reason to expand a macro.
  auto IsOutsidePlan = [&](const VarDecl *Other) {
    return Other != D && !P.variableFor(Other);
  };
  auto SharesName = [&] {
    return llvm::any_of(llvm::make_first_range(Scopes), IsOutsidePlan) &&
           isPlainlyNamed(D);
  };
  if (!llvm::is_contained(llvm::make_first_range(Scopes), D))
    return isa<BindingDecl>(D) && SharesName();
  bool IsAlsoOutside = !lookUpOutwards(D->getIdentifier(), P.F.decl()).empty();
  for (auto [Index, Word] : llvm::enumerate(P.Text.words())) {
    if (Word.Kind != tok::raw_identifier || P.Text.isQualified(Index))
      continue;
    bool IsTag =
        Index > 0 && llvm::is_contained({"struct", "union", "enum"},
                                        P.Text.words()[Index - 1].Text);
    auto HasWord = [&](auto &Each) {
      return Each.second.contains(Word.At.Begin);
    };
    if (!IsTag && llvm::none_of(Scopes, HasWord) &&
        (Word.Text == nameOf(D) || IsAlsoOutside) &&
        mayExpandTo(Word.Text, nameOf(D), RC.TU.PP))
      return true;
  }
  return SharesName();
}

void Names::claim(const ValueDecl *D, const Step *OnlyIn, bool MovesUp) {
  if (const auto *Parts = dyn_cast<DecompositionDecl>(D))
    for (const BindingDecl *Binding : Parts->bindings())
      claim(Binding, OnlyIn, !OnlyIn);
  StringRef Name = nameOf(D);
  if (Name.empty())
    return;
  SmallVector<const Step *, 1> &Users = InSteps[Name];
  if (Global.contains(Name) || (MovesUp && collidesAtTop(D)) ||
      (OnlyIn ? llvm::is_contained(Users, OnlyIn) : !Users.empty()))
    Renamed[D] = fresh(Name);
  else if (OnlyIn)
    Users.push_back(OnlyIn);
  else
    Global.insert(Name);
}

void Names::claimInScope(const ValueDecl *D, llvm::StringSet<> &Visible) {
  if (const auto *Parts = dyn_cast<DecompositionDecl>(D))
    for (const BindingDecl *Binding : Parts->bindings())
      claimInScope(Binding, Visible);
  StringRef Name = nameOf(D);
  if (!Name.empty() && !isRenamed(D) &&
      (Global.contains(Name) || collidesAtTop(D) ||
       !Visible.insert(Name).second))
    Renamed[D] = fresh(Name);
}

/// In nested loops, a local may come to be visible in the code of other steps.
void Names::claimInScopes(const Block &Ops, llvm::StringSet<> Visible) {
  for (const Op &Each : Ops) {
    if (Each.Is == Op::Kind::Initialize && Each.Target->BlockLocal &&
        Each.Target->Decl)
      claimInScope(Each.Target->Decl, Visible);
    for (const Op::Arm &Arm : Each.Arms)
      claimInScopes(Arm.Ops, Visible);
  }
}

void Names::renameCollisions(bool MovesLocals) {
  llvm::DenseMap<const Variable *, const Step *> Homes;
  for (const Step &Each : P.Steps)
    forEachOp(Each.Ops, [&](const Op &Single) {
      if (Single.Is == Op::Kind::Initialize && Single.Target->BlockLocal)
        Homes[Single.Target] = &Each;
    });
  for (const DeclStmt *Declaration : P.Hoisted)
    for (const Decl *D : Declaration->decls())
      if (const auto *Var = dyn_cast<VarDecl>(D);
          Var && !Var->hasExternalStorage())
        claim(Var, nullptr, true);
  for (const Variable &V : P.Vars)
    if (V.From == Origin::Local && !(Homes.contains(&V) && !P.Loops.empty()))
      claim(V.Decl, Homes.lookup(&V),
            MovesLocals &&
                (!V.BlockLocal || (P.Flow && V.Decl == P.Flow->Named)));
  claimInScopes(P.Loops, {});
  // A tail call assigns to the parameters, so nothing may hide them there.
  for (const CallSite &Site : P.F.sites())
    for (const VarDecl *Local : localsAround(P.F, Site.Call))
      if (!P.variableFor(Local) && !nameOf(Local).empty() &&
          !isRenamed(Local) && hasParameterNamed(P.F.decl(), Local->getName()))
        Renamed[Local] = fresh(Local->getName());
}

bool Names::isFree(StringRef Name) const {
  if (has(Name) || (Nested && Nested->has(Name)))
    return false;
  const IdentifierInfo *Id = P.F.unit().Configs.Files.identifier(Name);
  if (!Id)
    return true;
  if (Id->hadMacroDefinition() || Id->isKeyword(RC.language()) ||
      shadows(Id, P.F.decl(), RC.Lang))
    return false;
  // A generated declaration may name any visible type or template parameter.
  for (const DeclContext *Scope = P.F.decl(); Scope;
       Scope = Scope->getParent()) {
    const auto *List = cast<Decl>(Scope)->getDescribedTemplateParams();
    if (List && llvm::is_contained(llvm::map_range(*List, nameOf), Name))
      return false;
  }
  return llvm::none_of(lookUpOutwards(Id, P.F.decl()),
                       llvm::IsaPred<TypeDecl, ClassTemplateDecl>);
}

void Names::nestIn(Names &Outer, const ParmVarDecl *Unneeded) {
  Nested = &Outer;
  Outer.Nested = this;
  for (const ParmVarDecl *Parameter : P.F.decl()->parameters())
    if (Parameter != Unneeded && Outer.has(nameOf(Parameter)))
      Renamed[Parameter] = fresh(Parameter->getName());
}

bool Names::renameInHead(const ValueDecl *Parameter) {
  StringRef Name = nameOf(Parameter);
  if (Name.empty() || Parameter->getLocation().isMacroID())
    return false;
  StringRef File = P.Text.buffer();
  unsigned At = P.Text.extentOf(Parameter->getLocation()).Begin;
  unsigned Start = P.Text.extentOf(P.F.decl()->getBeginLoc()).Begin;
  // The rest of the head, a documentation comment, and the declarations that
  // move to the top would still have the old name.
  StringRef Rest = File.slice(At + Name.size(),
                              P.Text.extentOf(P.F.body()->getLBracLoc()).Begin);
  StringRef Comments = File.slice(aboveComments(File, Start), Start);
  auto HasName = [&](StringRef Text) {
    return llvm::any_of(tokensOf(Text), [&](const TextToken &Each) {
      return mayExpandTo(Each.Text, Name, RC.TU.PP);
    });
  };
  if (HasName(Rest) || Comments.contains("\\param") ||
      Comments.contains("@param") ||
      llvm::any_of(P.Hoisted, [&](const DeclStmt *Each) {
        Span Whole = P.Text.extentOf(Each);
        return HasName(File.slice(Whole.Begin, Whole.End));
      }))
    return false;
  std::string &New = RenamedInHead[Parameter];
  New = fresh("first" + upperCamel(Name));
  RC.replace(Parameter->getLocation(), Name.size(), New);
  return true;
}

void Names::separateFromHead(const ValueDecl *Parameter) {
  if (renameInHead(Parameter))
    return;
  RenamedInHead[Parameter] = nameOf(Parameter);
  Renamed[Parameter] = fresh("current" + upperCamel(nameOf(Parameter)));
}

std::string Names::withNamesInHead(StringRef Text) const {
  std::string Result = Text.str();
  std::vector<TextToken> Tokens = tokensOf(Text);
  for (const TextToken &Each : llvm::reverse(Tokens))
    for (const auto &[Parameter, New] : RenamedInHead)
      if (!Each.IsQualified && Each.Text == nameOf(Parameter))
        Result.replace(Each.Text.data() - Text.data(), Each.Text.size(), New);
  return Result;
}

std::string Names::fresh(const Twine &Hint) {
  std::string Stem = Hint.str();
  if ((Style.SnakeCase || RC.Lang.prefersSnakeCase()) && llvm::isLower(Stem[0]))
    Stem = llvm::convertToSnakeFromCamelCase(Stem);
  auto Name = firstFreeName(Stem, [&](StringRef Each) { return isFree(Each); });
  Taken.insert(Name);
  return Name;
}

const std::string &Names::shared(const Twine &Hint) {
  auto [Entry, IsNew] = Shared.try_emplace(Hint.str());
  if (IsNew)
    Entry->second = fresh(Hint);
  return Entry->second;
}

const std::string &Names::of(const Variable &V) {
  auto [Entry, IsNew] = Given.try_emplace(&V);
  if (!IsNew)
    return Entry->second;
  if (V.Decl && (!nameOf(V.Decl).empty() || V.Hint.empty()))
    return Entry->second = of(V.Decl);
  if (V.Decl || V.From > Origin::Operand || V.From < Origin::Local ||
      isFree(V.Hint))
    return Entry->second = fresh(V.Hint);
  return Entry->second =
             fresh(V.Hint + (V.From == Origin::Result ? "Result" : "Value"));
}

const std::string &Names::of(const Step &S) {
  auto [Entry, IsNew] = Given.try_emplace(&S);
  if (!IsNew)
    return Entry->second;
  if (!RC.Lang.hasScopedEnums())
    return Entry->second = fresh(
               StringRef(llvm::convertToSnakeFromCamelCase(S.Hint)).upper());
  // GCC says that even a scoped enumerator shadows a variable.
  auto IsFree = [&](StringRef Name) {
    return !RC.TU.PP.getIdentifierInfo(Name)->hadMacroDefinition() &&
           !declaresName(P.F.decl(), Name) && Enumerators.insert(Name).second;
  };
  return Entry->second = firstFreeName(S.Hint, IsFree);
}

} // namespace clang::unrecurse
