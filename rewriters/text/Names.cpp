#include "rewriters/text/Names.h"
#include "matchers/Scopes.h"
#include "rewriters/text/Numbering.h"
#include "clang/Lex/Preprocessor.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

Names::Names(Job &J, const Plan &P, const Layout &Style)
    : J(J), P(P), Style(Style) {
  collectTaken();
  renameCollisions();
}

void Names::collectTaken() {
  for (auto [Index, Word] : llvm::enumerate(P.Text.words()))
    if (Word.Kind == tok::raw_identifier && !P.Text.isQualified(Index))
      Taken.insert(Word.Text);
  for (const ParmVarDecl *Parameter : P.F.decl()->parameters())
    Global.insert(nameOf(Parameter));
  auto Note = [&](const Stmt *S) {
    std::optional<MemberAccess> Access = memberAccess(S);
    if (const auto *Ref = dyn_cast<DeclRefExpr>(S); Ref && !Ref->hasQualifier())
      (Ref->getDecl()->getDeclContext() == P.F.decl() ||
               P.F.decl()->Encloses(Ref->getDecl()->getDeclContext())
           ? Taken
           : Global)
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

void Names::claim(const ValueDecl *D, const Step *OnlyIn) {
  if (const auto *Parts = dyn_cast<DecompositionDecl>(D))
    for (const BindingDecl *Binding : Parts->bindings())
      claim(Binding, OnlyIn);
  StringRef Name = nameOf(D);
  if (Name.empty())
    return;
  SmallVector<const Step *, 1> &Users = InSteps[Name];
  if (Global.contains(Name) ||
      (OnlyIn ? llvm::is_contained(Users, OnlyIn) : !Users.empty()))
    Renamed[D] = fresh(Name);
  else if (OnlyIn)
    Users.push_back(OnlyIn);
  else
    Global.insert(Name);
}

void Names::renameCollisions() {
  llvm::DenseMap<const Variable *, const Step *> Homes;
  for (const Step &Each : P.Steps)
    forEachOp(Each.Ops, [&](const Op &Single) {
      if (Single.Is == Op::Kind::Initialize && Single.Target->Native)
        Homes[Single.Target] = &Each;
    });
  for (const DeclStmt *Declaration : P.Hoisted)
    for (const Decl *D : Declaration->decls())
      if (const auto *Var = dyn_cast<VarDecl>(D);
          Var && !Var->hasExternalStorage())
        claim(Var, nullptr);
  for (const Variable &V : P.Vars)
    if (V.From == Variable::Origin::Local)
      claim(V.Decl, Homes.lookup(&V));
  // A tail call assigns to the parameters, so nothing may hide them there.
  for (const CallSite &Site : P.F.sites())
    for (const VarDecl *Local : localsAround(P.F, Site.Call))
      if (!P.variableFor(Local) && !nameOf(Local).empty() &&
          !isRenamed(Local) &&
          llvm::any_of(P.F.decl()->parameters(),
                       [&](const ParmVarDecl *Parameter) {
                         return nameOf(Parameter) == Local->getName();
                       }))
        Renamed[Local] = fresh(Local->getName());
}

bool Names::isFree(StringRef Name) const {
  IdentifierTable &Known = J.Shop.PP.getIdentifierTable();
  auto Found = Known.find(Name);
  if (has(Name) || (Partner && Partner->has(Name)))
    return false;
  if (Found == Known.end())
    return true;
  IdentifierInfo *Id = Found->second;
  if (Id->hadMacroDefinition() || Id->isKeyword(J.language()))
    return false;
  // A generated declaration may name any type or template parameter in sight.
  for (const DeclContext *Scope = P.F.decl(); Scope;
       Scope = Scope->getParent()) {
    if (const TemplateParameterList *List =
            cast<Decl>(Scope)->getDescribedTemplateParams())
      if (llvm::is_contained(llvm::map_range(*List, nameOf), Name))
        return false;
    if (Scope->isLookupContext() &&
        llvm::any_of(Scope->lookup(Id),
                     llvm::IsaPred<TypeDecl, ClassTemplateDecl>))
      return false;
  }
  return true;
}

void Names::nestIn(Names &Outer, const ParmVarDecl *Unneeded) {
  Partner = &Outer;
  Outer.Partner = this;
  for (const ParmVarDecl *Parameter : P.F.decl()->parameters())
    if (Parameter != Unneeded && Outer.has(nameOf(Parameter)))
      Renamed[Parameter] = fresh(Parameter->getName());
}

std::string Names::fresh(const Twine &Hint) {
  std::string Stem = Hint.str();
  if ((Style.SnakeCase || !J.language().CPlusPlus) && llvm::isLower(Stem[0]))
    Stem = llvm::convertToSnakeFromCamelCase(Stem);
  std::string Name =
      firstFreeName(Stem, [&](StringRef Each) { return isFree(Each); });
  Taken.insert(Name);
  return Name;
}

const std::string &Names::shared(const Twine &Hint) {
  auto [Entry, IsNew] = Shared.try_emplace(Hint.str());
  if (IsNew)
    Entry->second = fresh(Hint);
  return Entry->second;
}

std::string Names::of(const ValueDecl *D) const {
  return Renamed.lookup_or(D, nameOf(D).str());
}

const std::string &Names::of(const Variable &V) {
  auto [Entry, IsNew] = Given.try_emplace(&V);
  if (IsNew && V.Decl && (!nameOf(V.Decl).empty() || V.Hint.empty()))
    Entry->second = of(V.Decl);
  else if (IsNew)
    Entry->second =
        fresh(isFree(V.Hint) || V.From > Variable::Origin::Operand || V.Decl ||
                      V.From == Variable::Origin::Object
                  ? V.Hint
                  : V.Hint + (V.From == Variable::Origin::Result ? "Result"
                                                                 : "Value"));
  return Entry->second;
}

const std::string &Names::of(const Step &S) {
  auto [Entry, IsNew] = Given.try_emplace(&S);
  if (!IsNew)
    return Entry->second;
  if (!J.language().CPlusPlus)
    return Entry->second = fresh(
               StringRef(llvm::convertToSnakeFromCamelCase(S.Hint)).upper());
  return Entry->second = firstFreeName(S.Hint, [&](StringRef Name) {
           return !J.Shop.PP.isMacroDefined(Name) &&
                  Enumerators.insert(Name).second;
         });
}

} // namespace clang::unrecurse
