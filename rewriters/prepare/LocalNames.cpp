#include "rewriters/prepare/LocalNames.h"
#include "matchers/lowering/StorageKinds.h"
#include "rewriters/prepare/Macros.h"
#include "rewriters/result/Positions.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Lexer.h"
#include "clang/Lex/Preprocessor.h"

namespace clang::unrecurse {

static constexpr StringRef Capture =
    "this declaration would move to the top, where it hides another meaning "
    "of a name";

namespace {

/// An unqualified name. The text is searched, not the AST, so that types,
/// local classes and inactive branches all count.
struct Occurrence {
  std::string Name;
  Span At;
  /// It is not the word there, but comes from the macro of that name.
  bool InMacro = false;
  /// What the AST has there, if anything.
  const NamedDecl *Meant = nullptr;
  const DeclRefExpr *Ref = nullptr;
};

class LocalNames {
public:
  LocalNames(const Function &F, const BodyText &Text, RewriteContext &RC);

  /// The occurrences that \p D would capture from the top of the function.
  SmallVector<const Occurrence *, 2> conflictsOf(const NamedDecl *D,
                                                 const DeclStmt *In) const;
  /// False if no edit ends the conflicts.
  bool resolve(const NamedDecl *D, const DeclStmt *In,
               std::vector<Edit> &Edits);

private:
  void addWords();
  void addSignature();
  void addNodes(const Stmt *Root, bool InBody);
  void noteMeaning(SourceLocation Where, const NamedDecl *D,
                   const DeclRefExpr *Ref);
  Span scopeOf(const NamedDecl *D, const DeclStmt *In) const;
  bool isUnderEqual(const NamedDecl *D, const Occurrence &Use) const;
  bool isHandledByDraft(const NamedDecl *D) const;
  std::optional<SmallVector<const Occurrence *>> usesOf(const NamedDecl *D,
                                                        const DeclStmt *In);
  bool rename(const NamedDecl *D, const DeclStmt *In, std::vector<Edit> &Edits);
  bool dissolve(const UsingDecl *Using, const DeclStmt *In,
                std::vector<Edit> &Edits);
  Edit edit(Span At, const Twine &New) const;

  const Function &F;
  const BodyText &Text;
  RewriteContext &RC;
  std::vector<Occurrence> All;
  SmallVector<std::pair<const NamedDecl *, const DeclStmt *>> Declared;
};

} // namespace

/// The declarations by which \p In adds names to its scope.
static SmallVector<const NamedDecl *, 2> namesIn(const DeclStmt *In) {
  SmallVector<const NamedDecl *, 2> Found;
  for (const Decl *Each : In->decls()) {
    if (isa<NamedDecl>(Each) && !isa<LabelDecl>(Each))
      Found.push_back(cast<NamedDecl>(Each));
    if (const auto *Enum = dyn_cast<EnumDecl>(Each); Enum && !Enum->isScoped())
      llvm::append_range(Found, Enum->enumerators());
  }
  return Found;
}

LocalNames::LocalNames(const Function &F, const BodyText &Text,
                       RewriteContext &RC)
    : F(F), Text(Text), RC(RC) {
  addWords();
  addSignature();
  addNodes(F.body(), true);
  // Default arguments are written out at the calls.
  for (const CallSite &Site : F.sites())
    for (const Expr *Default :
         llvm::drop_begin(Site.Arguments, Site.WrittenArguments))
      addNodes(Default, false);
}

void LocalNames::addWords() {
  for (auto [Index, Word] : llvm::enumerate(Text.words())) {
    if (Word.Kind != tok::raw_identifier)
      continue;
    if (!Text.isQualified(Index))
      All.push_back({Word.Text.str(), Word.At});
    llvm::StringSet<> Behind =
        wordsBehind(Word.Text, Text.locationOf(Word.At.Begin), RC.TU.PP);
    for (StringRef Name : Behind.keys())
      if (Name != Word.Text)
        All.push_back({Name.str(), Word.At, true});
  }
}

/// Frames repeat the types of the parameters and the result.
void LocalNames::addSignature() {
  const FunctionDecl *D = F.decl();
  std::string Words = D->getReturnType().getAsString();
  for (const ParmVarDecl *Each : D->parameters()) {
    Words += " " + Each->getType().getAsString();
    All.push_back({nameOf(Each).str(), {}, false, Each});
  }
  llvm::StringSet<> Behind = wordsBehind(Words, D->getLocation(), RC.TU.PP);
  for (StringRef Name : Behind.keys())
    All.push_back({Name.str(), {}});
}

void LocalNames::noteMeaning(SourceLocation Where, const NamedDecl *D,
                             const DeclRefExpr *Ref) {
  const SourceManager &SM = RC.sources();
  Span At = Text.extentOf(SM.getFileLoc(Where));
  auto Known = llvm::find_if(All, [&](const Occurrence &Each) {
    return Each.At.Begin == At.Begin && Each.Name == nameOf(D);
  });
  Occurrence &Noted =
      Known != All.end()
          ? *Known
          : All.emplace_back(Occurrence{nameOf(D).str(), At, true});
  Noted.Meant = D;
  Noted.Ref = Ref;
}

/// The name of the operator that \p S may look up; empty if it looks up none.
static std::string operatorLookedUp(const Stmt *S) {
  auto IsOverloadable = [](const Stmt *Operand) {
    return bare(cast<Expr>(Operand))->getType()->isOverloadableType();
  };
  OverloadedOperatorKind Kind = OO_None;
  if (const auto *Call = dyn_cast<CXXOperatorCallExpr>(S))
    Kind = Call->getOperator();
  else if (const auto *Binary = dyn_cast<BinaryOperator>(S))
    Kind = BinaryOperator::getOverloadedOperator(Binary->getOpcode());
  else if (const auto *Unary = dyn_cast<UnaryOperator>(S))
    Kind = UnaryOperator::getOverloadedOperator(Unary->getOpcode());
  return Kind != OO_None && llvm::any_of(S->children(), IsOverloadable)
             ? std::string("operator") + getOperatorSpelling(Kind)
             : "";
}

void LocalNames::addNodes(const Stmt *Root, bool InBody) {
  walk(Root, [&](const Stmt *S) {
    const auto *Ref = dyn_cast<DeclRefExpr>(S);
    const auto *Member = dyn_cast<MemberExpr>(S);
    if (Ref && !Ref->hasQualifier() && !nameOf(Ref->getDecl()).empty()) {
      if (InBody)
        noteMeaning(Ref->getLocation(), Ref->getDecl(), Ref);
      else
        All.push_back({nameOf(Ref->getDecl()).str(), {}, true, Ref->getDecl()});
    } else if (Member && Member->isImplicitAccess()) {
      noteMeaning(Member->getMemberLoc(), Member->getMemberDecl(), nullptr);
    } else if (const auto *In = dyn_cast<DeclStmt>(S)) {
      for (const NamedDecl *Each : namesIn(In)) {
        Declared.emplace_back(Each, In);
        if (!nameOf(Each).empty() && !isa<UsingDecl>(Each))
          noteMeaning(Each->getLocation(), Each, nullptr);
      }
    } else if (std::string Name = operatorLookedUp(S); !Name.empty()) {
      All.push_back({Name, Text.extentOf(cast<Expr>(S)->getExprLoc()), true});
    }
    return true;
  });
}

Span LocalNames::scopeOf(const NamedDecl *D, const DeclStmt *In) const {
  const Stmt *Block = F.parent(In);
  while (isa<LabelStmt, SwitchCase, AttributedStmt>(Block))
    Block = F.parent(Block);
  // These come into scope only after their definitions.
  bool Late = isa<TypeAliasDecl, NamespaceAliasDecl, EnumConstantDecl>(D);
  return {Late ? Text.extentOf(D->getEndLoc()).End
               : Text.extentOf(D->getLocation()).Begin,
          Text.extentOf(Block->getSourceRange()).End};
}

/// Whether two declarations may stand side by side, and do the same.
static bool isRepeated(const NamedDecl *A, const NamedDecl *B) {
  if (A->getKind() != B->getKind() || A->getDeclName() != B->getDeclName())
    return false;
  if (const auto *Directive = dyn_cast<UsingDirectiveDecl>(A))
    return Directive->getNominatedNamespace()->Equals(
        cast<UsingDirectiveDecl>(B)->getNominatedNamespace());
  if (const auto *Using = dyn_cast<UsingDecl>(A))
    return Using->getQualifier().getCanonical() ==
           cast<UsingDecl>(B)->getQualifier().getCanonical();
  return declaresSameEntity(A, B);
}

bool LocalNames::isUnderEqual(const NamedDecl *D, const Occurrence &Use) const {
  return llvm::any_of(Declared, [&](const auto &Other) {
    return isRepeated(D, Other.first) &&
           scopeOf(Other.first, Other.second).contains(Use.At.Begin);
  });
}

static DeclarationName declarationName(StringRef Name, ASTContext &Ctx) {
  for (int Kind = OO_None + 1; Kind < NUM_OVERLOADED_OPERATORS; ++Kind)
    if (auto Operator = static_cast<OverloadedOperatorKind>(Kind);
        Name.starts_with("operator") &&
        Name.drop_front(StringRef("operator").size()) ==
            getOperatorSpelling(Operator))
      return Ctx.DeclarationNames.getCXXOperatorName(Operator);
  auto Known = Ctx.Idents.find(Name);
  return Known == Ctx.Idents.end() ? nullptr : Known->second;
}

/// Whether the global scope has \p Found too, as with `std::size_t`.
static bool isAlsoGlobal(const NamedDecl *Found) {
  ASTContext &Ctx = Found->getASTContext();
  const auto *Alias = dyn_cast<TypedefNameDecl>(Found->getUnderlyingDecl());
  return llvm::any_of(
      Ctx.getTranslationUnitDecl()->lookup(Found->getDeclName()),
      [&](const NamedDecl *Each) {
        const auto *Other = dyn_cast<TypedefNameDecl>(Each);
        return declaresSameEntity(Each->getUnderlyingDecl(),
                                  Found->getUnderlyingDecl()) ||
               (Alias && Other &&
                Ctx.hasSameType(Alias->getUnderlyingType(),
                                Other->getUnderlyingType()));
      });
}

/// The namespaces that the directives in \p Pending nominate, however
/// indirectly.
static llvm::SetVector<const DeclContext *>
nominatedBy(SmallVector<const UsingDirectiveDecl *> Worklist) {
  llvm::SetVector<const DeclContext *> Spaces;
  while (!Worklist.empty()) {
    const DeclContext *Space =
        Worklist.pop_back_val()->getNominatedNamespace()->getPrimaryContext();
    if (Spaces.insert(Space))
      llvm::append_range(Worklist, Space->using_directives());
  }
  return Spaces;
}

static bool directiveCaptures(const UsingDirectiveDecl *Directive,
                              const Occurrence &Use, const Function &F) {
  // Locals and members hide what a directive brings in.
  if (Use.Meant && !isa<EnumConstantDecl>(Use.Meant) &&
      !Use.Meant->getDeclContext()->getRedeclContext()->isFileContext())
    return false;
  DeclarationName Name = declarationName(Use.Name, F.context());
  SmallVector<const UsingDirectiveDecl *> Outer;
  for (const DeclContext *Scope = F.decl(); Scope; Scope = Scope->getParent())
    if (Scope->isFileContext())
      llvm::append_range(Outer, Scope->using_directives());
  llvm::SetVector<const DeclContext *> InSight = nominatedBy(Outer);
  return Name &&
         llvm::any_of(nominatedBy({Directive}), [&](const DeclContext *Space) {
           // Their arguments find the library's operators in any case.
           if (InSight.contains(Space) || Space->Encloses(F.decl()) ||
               (!Name.isIdentifier() && Space->isStdNamespace()))
             return false;
           return !llvm::all_of(Space->lookup(Name), isAlsoGlobal);
         });
}

static bool captures(const NamedDecl *D, const Occurrence &Use,
                     const Function &F) {
  if (const auto *Directive = dyn_cast<UsingDirectiveDecl>(D))
    return directiveCaptures(Directive, Use, F);
  if (const auto *Using = dyn_cast<UsingEnumDecl>(D))
    return llvm::any_of(Using->shadows(), [&](const UsingShadowDecl *Each) {
      return nameOf(Each) == Use.Name;
    });
  return !Use.Name.empty() && D->getNameAsString() == Use.Name &&
         !declaresSameEntity(D, Use.Meant);
}

/// A FunctionEmitter renames variables itself, but knows neither of types with
/// the same name nor of the text of local classes.
bool LocalNames::isHandledByDraft(const NamedDecl *D) const {
  const auto *Var = dyn_cast<VarDecl>(D);
  if (!Var || Var->hasExternalStorage())
    return false;
  return llvm::all_of(All, [&](const Occurrence &Each) {
    return Each.Name != nameOf(D) || Each.InMacro ||
           isa_and_nonnull<VarDecl, FunctionDecl, FieldDecl>(Each.Meant) ||
           !Text.unseenIn(Each.At).empty();
  });
}

SmallVector<const Occurrence *, 2>
LocalNames::conflictsOf(const NamedDecl *D, const DeclStmt *In) const {
  SmallVector<const Occurrence *, 2> Found;
  if (isHandledByDraft(D))
    return Found;
  Span DestructorAccessInfo{Text.extentOf(In).Begin, scopeOf(D, In).End};
  for (const Occurrence &Each : All)
    if (!DestructorAccessInfo.contains(Each.At.Begin) && captures(D, Each, F) &&
        !isUnderEqual(D, Each))
      Found.push_back(&Each);
  return Found;
}

Edit LocalNames::edit(Span At, const Twine &New) const {
  Position Start = positionOf(Text.locationOf(At.Begin), RC.sources());
  return {Start.File, Start.Offset, At.End - At.Begin, New.str()};
}

/// The words that stand for \p D. None if one of them cannot be edited, or may
/// stand for something else.
std::optional<SmallVector<const Occurrence *>>
LocalNames::usesOf(const NamedDecl *D, const DeclStmt *In) {
  Span Scope = scopeOf(D, In);
  auto IsInScope = [&](const Decl *Other) {
    return Scope.contains(Text.extentOf(Other->getLocation()).Begin);
  };
  for (const Decl *Other : F.decl()->decls())
    if (const auto *Class = dyn_cast<RecordDecl>(Other);
        Class && Class != D && IsInScope(Class) &&
        !Class->lookup(D->getDeclName()).empty())
      return std::nullopt;
  SmallVector<const Occurrence *> Uses;
  for (const Occurrence &Each : All) {
    if (Each.Name != D->getNameAsString() ||
        (Each.Meant != D && !Scope.contains(Each.At.Begin)))
      continue;
    if (Each.InMacro && nameOf(D).empty())
      return std::nullopt;
    if (Each.InMacro)
      RC.expand(Text.locationOf(Each.At.Begin));
    else if (Each.Ref && Text.isStringified(Each.Ref->getLocation()))
      RC.expand(RC.sources().getExpansionLoc(Each.Ref->getLocation()));
    else
      Uses.push_back(&Each);
  }
  return Uses;
}

bool LocalNames::rename(const NamedDecl *D, const DeclStmt *In,
                        std::vector<Edit> &Edits) {
  std::optional<SmallVector<const Occurrence *>> Uses = usesOf(D, In);
  if (!Uses)
    return false;
  std::string Name = RC.TU.claimName(nameOf(D).str());
  auto Add = [&](Span At) {
    // An inner declaration of the same name may have been renamed with it.
    Edit Change = edit(At, Name);
    if (llvm::none_of(Edits, [&](const Edit &Old) {
          return Old.Offset == Change.Offset;
        }))
      Edits.push_back(std::move(Change));
  };
  for (const Occurrence *Each : *Uses)
    Add(Each->At);
  walk(F.body(), [&](const Stmt *S) {
    if (const auto *Ref = dyn_cast<DeclRefExpr>(S);
        Ref && Ref->hasQualifier() && Ref->getDecl() == D)
      Add(Text.extentOf(RC.sources().getFileLoc(Ref->getLocation())));
    return true;
  });
  return true;
}

/// Qualifies the uses of \p Using, and drops it.
bool LocalNames::dissolve(const UsingDecl *Using, const DeclStmt *In,
                          std::vector<Edit> &Edits) {
  std::optional<SmallVector<const Occurrence *>> Uses = usesOf(Using, In);
  if (!Uses || !In->isSingleDecl() || In->getBeginLoc().isMacroID() ||
      !isa<CompoundStmt>(F.parent(In)))
    return false;
  // A qualified call finds no function by its arguments, nor by another
  // using-declaration.
  bool Calls = llvm::any_of(Using->shadows(), [](const UsingShadowDecl *Each) {
    return Each->getTargetDecl()->getAsFunction();
  });
  for (const Occurrence *Each : *Uses) {
    const auto *Found =
        Each->Ref ? dyn_cast<UsingShadowDecl>(Each->Ref->getFoundDecl())
                  : nullptr;
    if ((Calls || Each->Meant) && (!Found || Found->getIntroducer() != Using))
      return false;
  }
  StringRef Qualifier = Lexer::getSourceText(
      CharSourceRange::getTokenRange(Using->getQualifierLoc().getSourceRange()),
      RC.sources(), RC.language());
  Edits.push_back(edit(Text.extentOf(In), ""));
  for (const Occurrence *Each : *Uses)
    Edits.push_back(edit(Each->At, Qualifier + Each->Name));
  return true;
}

/// `::a::b::`, under which \p D is found; none unless a namespace declares it.
static std::optional<std::string> qualifierOf(const NamedDecl *D) {
  const DeclContext *Scope = D->getDeclContext()->getRedeclContext();
  if (!Scope->isFileContext() || D->getFriendObjectKind() ||
      D->isLocalExternDecl())
    return std::nullopt;
  std::string Qualifier = "::";
  for (; Scope; Scope = Scope->getParent())
    if (const auto *Space = dyn_cast<NamespaceDecl>(Scope);
        Space && !Space->isAnonymousNamespace() && !Space->isInline())
      Qualifier.insert(0, "::" + Space->getName().str());
  return Qualifier;
}

bool LocalNames::resolve(const NamedDecl *D, const DeclStmt *In,
                         std::vector<Edit> &Edits) {
  const auto *Var = dyn_cast<VarDecl>(D);
  if (isa<TypeDecl, NamespaceAliasDecl, EnumConstantDecl>(D) ||
      (Var && !Var->hasExternalStorage()))
    return !isa<UnresolvedUsingTypenameDecl>(D) && rename(D, In, Edits);
  if (const auto *Using = dyn_cast<UsingDecl>(D);
      Using && dissolve(Using, In, Edits))
    return true;
  for (const Occurrence *Each : conflictsOf(D, In)) {
    std::optional<std::string> Qualifier =
        Each->Ref && !Each->InMacro && RC.language().CPlusPlus &&
                !Text.isStringified(Each->Ref->getLocation())
            ? qualifierOf(Each->Meant)
            : std::nullopt;
    if (!Qualifier)
      return false;
    if (Edit Change = edit(Each->At, *Qualifier + Each->Name);
        !llvm::is_contained(Edits, Change))
      Edits.push_back(std::move(Change));
  }
  return true;
}

/// The text of a local class is copied as it is, to a place above the locals.
static void checkLocalClass(const RecordDecl *Class, const Plan &P,
                            RewriteContext &RC) {
  Span Braces = P.Text.extentOf(Class->getBraceRange());
  ArrayRef<BodyText::Word> Words = P.Text.wordsIn(Braces);
  for (auto [Index, Each] : llvm::enumerate(Words)) {
    auto IsOperator = [&](size_t Back) {
      return Index >= Back &&
             llvm::is_contained({"decltype", "sizeof", "typeof", "__typeof__"},
                                Words[Index - Back].Text);
    };
    for (const Variable &V : P.Vars)
      if (V.From == Variable::Origin::Local && nameOf(V.Decl) == Each.Text &&
          P.Text.extentOf(V.Decl->getLocation()).Begin < Braces.Begin &&
          (V.Decl->isStaticLocal() || IsOperator(1) || IsOperator(2)))
        RC.Outcome.refuse(P.Text.locationOf(Each.At.Begin),
                          "a local class would move above this variable",
                          "declare the class outside the function");
  }
}

/// Whether `if constexpr` keeps \p In from an instantiation that it may not
/// fit.
static bool isSometimesDiscarded(const DeclStmt *In, const Plan &P) {
  return P.F.instantiationsOfStmt(In).size() < P.F.instances().size() &&
         (findNode(In, llvm::IsaPred<DependentScopeDeclRefExpr,
                                     CXXDependentScopeMemberExpr>) ||
          llvm::any_of(
              P.Text.wordsIn(P.Text.extentOf(In)),
              [](const BodyText::Word &Each) {
                return llvm::is_contained(
                    {"typename", "decltype", "static_assert"}, Each.Text);
              }));
}

void checkHoisting(const DeclStmt *Declaration, const Plan &P,
                   RewriteContext &RC) {
  LocalNames Names(P.F, P.Text, RC);
  for (const NamedDecl *Each : namesIn(Declaration)) {
    if (!Names.conflictsOf(Each, Declaration).empty())
      RC.Outcome.refuse(Declaration->getBeginLoc(), Capture,
                        "rename it, or move it to the top of the function");
    if (const auto *Class = dyn_cast<RecordDecl>(Each))
      checkLocalClass(Class, P, RC);
    const auto *Var = dyn_cast<VarDecl>(Each);
    if (const Stmt *Local = Var ? findEvaluatedLocal(Var, P.F) : nullptr)
      RC.Outcome.refuse(
          Local->getBeginLoc(),
          "a constant is computed from a variable that moves into "
          "a frame",
          "compute it from the variable's type");
  }
  if (isSometimesDiscarded(Declaration, P))
    RC.Outcome.refuse(Declaration->getBeginLoc(),
                      "this declaration would leave its 'if constexpr'",
                      "move that branch into a function of its own");
}

/// The declarations of \p F that move, or that \p Culprit is.
static SmallVector<const DeclStmt *> mayBeHoisted(const Function &F,
                                                  SourceLocation Culprit) {
  SmallVector<const DeclStmt *> Found;
  walk(F.body(), [&](const Stmt *S) {
    if (const auto *In = dyn_cast<DeclStmt>(S);
        In && canHoist(In, F) &&
        (In->getBeginLoc() == Culprit || F.containsSite(F.parent(In))))
      Found.push_back(In);
    return !isa<LambdaExpr>(S);
  });
  return Found;
}

void prepareLocalNames(const Recursion &Cycle, RewriteContext &RC,
                       Finding &Found) {
  if (!RC.Outcome.refused() || RC.Outcome.refusal()->Reason != Capture)
    return;
  SourceLocation Culprit = RC.Outcome.refusal()->Where;
  std::vector<Edit> Edits;
  for (const Function &F : Cycle.functions()) {
    BodyText Text(F);
    LocalNames Names(F, Text, RC);
    // Innermost first, as an outer scope has the words of an inner one.
    SmallVector<const DeclStmt *> Declarations = mayBeHoisted(F, Culprit);
    for (const DeclStmt *In : llvm::reverse(Declarations))
      for (const NamedDecl *Each : namesIn(In))
        if (!Names.conflictsOf(Each, In).empty() &&
            !Names.resolve(Each, In, Edits) && In->getBeginLoc() == Culprit)
          return;
  }
  if (!RC.Macros.empty())
    return prepareMacros(RC, Found);
  Found.Preparation = std::move(Edits);
  Found.Notes.push_back({positionOf(Culprit, RC.sources()),
                         "names are changed, so that this declaration can "
                         "move to the top of the function"});
}

} // namespace clang::unrecurse
