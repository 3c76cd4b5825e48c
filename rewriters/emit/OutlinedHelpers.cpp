#include "rewriters/emit/OutlinedHelpers.h"
#include "matchers/legality/Checks.h"
#include "matchers/lowering/NameHints.h"
#include "matchers/lowering/StorageKinds.h"
#include "rewriters/edit/Relocation.h"
#include "rewriters/text/Naming.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/TypeSwitch.h"

namespace clang::unrecurse {

bool canHaveHelpers(const Recursion &Cycle) {
  Verdict Outcome;
  checkForDriver(Cycle, Outcome);
  return !Outcome.refused();
}

static StringRef wordFor(const FunctionDecl *F) {
  switch (F->getOverloadedOperator()) {
  case OO_None:
    return F->getName();
  case OO_EqualEqual:
    return "equal";
  case OO_ExclaimEqual:
    return "unequal";
  case OO_Less:
    return "less";
  case OO_LessLess:
    return "output";
  case OO_Call:
    return "call";
  default:
    return "operator";
  }
}

OutlinedHelpers::OutlinedHelpers(RewriteContext &RC, const Recursion &Cycle,
                                 StringRef Verb)
    : RC(RC), Cycle(Cycle) {
  llvm::StringMap<SmallVector<const CXXRecordDecl *, 1>> Given;
  for (const Function &F : Cycle.functions()) {
    StringRef Word = wordFor(F.decl());
    FileID File = RC.sources().getFileID(F.body()->getLBracLoc());
    bool Prefers = RC.TU.layoutOf(File).SnakeCase || RC.Lang.prefersSnakeCase();
    bool Snake = Word.contains('_') || (Prefers && Word.lower() == Word);
    std::string Start = llvm::isUpper(Word[0]) ? upperCamel(Verb) : Verb.str();
    std::string Hint =
        Snake ? (Verb + "_" + Word.ltrim('_')).str() : Start + upperCamel(Word);
    // Only helpers in different classes may share a name; others would be
    // hidden.
    const auto *Class = dyn_cast<CXXRecordDecl>(F.decl()->getDeclContext());
    Named[&F] = firstFreeName(Hint, [&](const std::string &Name) {
      return RC.TU.unusedName(Name) == Name &&
             llvm::all_of(Given[Name], [&](const CXXRecordDecl *Other) {
               return Class && Other && !declaresSameEntity(Class, Other);
             });
    });
    Given[Named[&F]].push_back(Class);
  }
}

std::string OutlinedHelpers::ownerNameOf(const Function &F) const {
  return nameOf(F) + (StringRef(nameOf(F)).contains('_') ? "_owner" : "Owner");
}

std::string OutlinedHelpers::ownerAlias(FunctionEmitter &FE,
                                        const FunctionDecl *Declaration) const {
  const auto *Method = dyn_cast<CXXMethodDecl>(Declaration);
  bool Asked = llvm::any_of(Cycle.functions(), [&](const Function &Caller) {
    return llvm::any_of(Caller.sites(), [&](const CallSite &Site) {
      return Site.MayLeaveGroup && nameOf(*Site.Callee) == nameOf(FE.F);
    });
  });
  if (!Method || Method->isOutOfLine() || !Asked)
    return "";
  return "using " + ownerNameOf(FE.F) + " = " +
         Method->getParent()->getName().str() + ";\n";
}

static std::string withoutDefaults(FunctionEmitter &FE,
                                   const TemplateParameterList *List) {
  std::string Text = FE.Text.verbatim(List->getSourceRange());
  for (const NamedDecl *Each : *List) {
    std::string Whole = FE.Text.verbatim(Each->getSourceRange());
    if (size_t At = Text.find(Whole);
        At != std::string::npos && StringRef(Whole).contains('='))
      Text.replace(At, Whole.size(), StringRef(Whole).split('=').first.rtrim());
  }
  return Text;
}

/// The `template <...>` lines of \p F.
static std::string templateHeads(FunctionEmitter &FE, const FunctionDecl *F,
                                 bool IsFirst) {
  std::string Lines;
  for (unsigned I = 0; I < F->getNumTemplateParameterLists(); ++I)
    Lines +=
        FE.Text.verbatim(F->getTemplateParameterList(I)->getSourceRange()) +
        "\n";
  // The list that `auto` parameters invent has no text of its own.
  if (const TemplateParameterList *Own = F->getDescribedTemplateParams();
      Own && !Own->getParam(0)->isImplicit())
    Lines += (IsFirst ? FE.Text.verbatim(Own->getSourceRange())
                      : withoutDefaults(FE, Own)) +
             "\n";
  std::string Shared = "\n" + FE.Style.Base;
  return llvm::join(llvm::split(Lines, Shared), "\n");
}

static std::string parameterText(FunctionEmitter &FE,
                                 const ParmVarDecl *Parameter,
                                 bool ByReference) {
  std::string Name = (ByReference ? "&" : "") + nameOf(Parameter).str();
  if (Name.empty() && FE.Lang.needsExplicitParameters())
    Name = FE.Name.fresh("unused");
  QualType T = Parameter->getType();
  if (Spelling Text = FE.Types.spell(T.getNonReferenceType(),
                                     referenceSuffix(T) + Name, Parameter))
    return *Text;
  if (ByReference)
    FE.refuse(Parameter->getLocation(),
              "the type of this parameter has no name",
              "write out the template parameter");
  return FE.Text.verbatim(Parameter->DeclaratorDecl::getSourceRange());
}

static StringRef specifierOf(const FunctionDecl *Declaration,
                             const FunctionEmitter &FE) {
  const FunctionDecl *Definition = FE.F.decl();
  if (const auto *Method = dyn_cast<CXXMethodDecl>(Declaration)) {
    if (!Method->isOutOfLine())
      return Method->isStatic() ? "static " : "";
    return Definition->isInlined() ? "inline " : "";
  }
  bool Shared =
      Definition->isExternallyVisible() && FE.Lang.mergesInlineDefinitions();
  if (Shared && Definition->isTemplated())
    return "";
  return Shared && Definition->isInlined() ? "inline " : "static ";
}

std::string OutlinedHelpers::head(FunctionEmitter &FE,
                                  const FunctionDecl *Declaration,
                                  const Signature &Sig, bool IsAhead) const {
  SmallVector<std::string, 8> Parameters;
  for (const ParmVarDecl *Each : Declaration->parameters())
    Parameters.push_back(parameterText(
        FE, Each, staysWithCaller(FE.F, Each->getFunctionScopeIndex())));
  llvm::append_range(Parameters, Sig.Added(Declaration));
  std::string Name = nameOf(FE.F);
  if (NestedNameSpecifierLoc Qualifier = Declaration->getQualifierLoc())
    Name.insert(0, FE.Text.verbatim(Qualifier.getSourceRange()));
  std::string Text = carriedAttributes(FE.F.decl(), RC) +
                     specifierOf(Declaration, FE).str() +
                     FE.Types.join(Sig.Result, Name) + "(";
  std::string List = llvm::join(Parameters, ", ");
  if (FE.Style.Base.size() + Text.size() + List.size() > 96)
    List = "\n" +
           FE.Style.indented(FE.Style.indented(llvm::join(Parameters, ",\n")));
  Text += List + ")";
  if (const auto *Method = dyn_cast<CXXMethodDecl>(Declaration))
    Text += std::string(Method->isConst() ? " const" : "") +
            (Method->isVolatile() ? " volatile" : "");
  if (const Expr *Clause =
          Declaration->getTrailingRequiresClause().ConstraintExpr)
    Text += " requires " + FE.Text.verbatim(Clause->getSourceRange());
  // Default template arguments may be given only once. A member's helper has no
  // earlier declaration.
  return templateHeads(FE, Declaration,
                       IsAhead || isa<CXXMethodDecl>(Declaration)) +
         Text;
}

/// The first function that calls \p F, or \p F itself if that comes earlier.
static const Function *firstCallerOf(const Function &F,
                                     const Recursion &Cycle) {
  return &*llvm::find_if(Cycle.functions(), [&](const Function &Each) {
    return &Each == &F ||
           std::ranges::count(Each.sites(), &F, &CallSite::Callee);
  });
}

/// The end of the line on which \p Declaration ends, if only comments follow
/// it.
static SourceLocation lineEndAfter(const FunctionDecl *Declaration,
                                   const RewriteContext &RC) {
  const SourceManager &SM = RC.sources();
  std::optional<Token> Next;
  SourceLocation At = SM.getExpansionRange(Declaration->getEndLoc()).getEnd();
  while ((Next = Lexer::findNextToken(At, SM, RC.language())) &&
         !Next->isOneOf(tok::semi, tok::eof))
    At = Next->getLocation();
  if (!Next || Next->is(tok::eof))
    return {};

  auto [File, Offset] = SM.getDecomposedLoc(Next->getEndLoc());
  StringRef Rest = SM.getBufferData(File).drop_front(Offset).take_until(
      [](char C) { return C == '\n' || C == '\r'; });
  bool OnlyComment =
      Rest.trim().starts_with("//") ||
      (Rest.trim().starts_with("/*") && Rest.rtrim().ends_with("*/"));
  return Next->getEndLoc().getLocWithOffset(OnlyComment ? Rest.size() : 0);
}

void OutlinedHelpers::declare(FunctionEmitter &FE, const Signature &Sig,
                              const Function *FirstUser) const {
  auto Require = [&](const Decl *User) {
    if (Sig.Needed)
      RC.require(User, *Sig.Needed);
  };
  const SourceManager &SM = RC.sources();
  const FunctionDecl *Definition = FE.F.decl();
  const FunctionDecl *First = Definition->getFirstDecl();
  bool IsMember = isa<CXXMethodDecl>(Definition);
  // A function may be declared later than the first one that calls its helper.
  bool InTime = !FirstUser || IsMember ||
                SM.isBeforeInTranslationUnit(First->getLocation(),
                                             FirstUser->decl()->getLocation());
  bool Beside =
      InTime && First != Definition &&
      First->getLexicalDeclContext()->getRedeclContext()->Equals(
          First->getDeclContext()->getRedeclContext()) &&
      (IsMember || SM.getFileID(SM.getExpansionLoc(First->getLocation())) ==
                       FE.P.Text.file());
  Require(Beside ? First : Definition);
  if (IsMember && !Beside)
    return;
  if (Beside) {
    SourceLocation End = lineEndAfter(First, RC);
    if (End.isInvalid() || First->getLocation().isMacroID())
      return RC.Outcome.refuse(First->getLocation(), "a macro declares it");
    auto [File, Offset] = SM.getDecomposedLoc(startOf(First, RC));
    StringRef Text = SM.getBufferData(File);
    Layout Style = FE.Style.within(Text, Offset, Offset, Offset);
    return RC.replace(End, 0,
                      Style.finish("\n" + Sig.Before + ownerAlias(FE, First) +
                                       head(FE, First, Sig, true) + ";",
                                   indentationAt(Text, Offset)));
  }
  const FunctionDecl *Caller =
      (FirstUser ? FirstUser : firstCallerOf(FE.F, Cycle))->decl();
  if (!Caller->getLexicalDeclContext()->getRedeclContext()->Equals(
          Definition->getLexicalDeclContext()->getRedeclContext()) ||
      Definition->getQualifier())
    return RC.Outcome.refuse(
        Definition->getLocation(),
        "it has no declaration in this file ahead of its callers",
        "declare it there");
  Require(Caller);
  insertAbove(Caller, Sig.Before + head(FE, Definition, Sig, true) + ";\n",
              FE.Style, RC);
}

/// The using-declaration through which \p Site finds its callee, or null.
static const NamedDecl *usingDeclarationOf(const CallSite &Site) {
  const auto *Plain = dyn_cast<CallExpr>(Site.Call);
  const Expr *Named = Plain ? bare(Plain->getCallee()) : nullptr;
  if (const auto *Member = dyn_cast_or_null<MemberExpr>(Named))
    return dyn_cast<UsingShadowDecl>(Member->getFoundDecl().getDecl());
  const auto *Ref = dyn_cast_or_null<DeclRefExpr>(Named);
  return Ref ? dyn_cast<UsingShadowDecl>(Ref->getFoundDecl()) : nullptr;
}

/// The qualifier that the helper needs where a using-declaration finds the
/// callee.
static std::string qualifierFor(const CallSite &Site, FunctionEmitter &FE) {
  const NamedDecl *Using = usingDeclarationOf(Site);
  const FunctionDecl *Callee = Site.Callee->decl();
  // An operator's expression does not record how it was found.
  if (!Using && (!isa<CXXOperatorCallExpr>(Site.Call) || Site.Object ||
                 Callee->getDeclContext()->Encloses(FE.F.decl())))
    return "";
  const auto *Class =
      Using ? dyn_cast<CXXRecordDecl>(Using->getDeclContext()) : nullptr;
  if (Class && !Class->Encloses(FE.F.decl()) &&
      (Callee->getAccess() != AS_public ||
       llvm::any_of(Class->bases(), [](const CXXBaseSpecifier &Base) {
         return Base.getAccessSpecifier() != AS_public;
       })))
    FE.refuse(Site.Call->getExprLoc(),
              "a using-declaration gives access to this function, but "
              "would give none to its companion",
              "call it through a public member of the derived class");
  if (Class)
    return "";
  PrintingPolicy Policy = FE.F.context().getPrintingPolicy();
  Policy.SuppressUnwrittenScope = true;
  std::string Qualifier = "::";
  llvm::raw_string_ostream Stream(Qualifier);
  Callee->printNestedNameSpecifier(Stream, Policy);
  return Qualifier;
}

/// The unqualified name in \p Callee, without template arguments.
static SourceRange nameIn(const Expr *Callee) {
  return llvm::TypeSwitch<const Expr *, SourceRange>(Callee)
      .Case<OverloadExpr, DependentScopeDeclRefExpr, DeclRefExpr>(
          [](const auto *Ref) { return Ref->getNameInfo().getSourceRange(); })
      .Default(SourceRange(Callee->getExprLoc()));
}

std::string OutlinedHelpers::callee(FunctionEmitter &FE,
                                    const Op &Invocation) const {
  const CallSite &Site = *Invocation.Site;
  const std::string &Name = nameOf(*Site.Callee);
  std::string Qualifier = qualifierFor(Site, FE);
  const auto *Plain = dyn_cast<CallExpr>(Site.Call);
  bool HasName = Plain && !isa<CXXOperatorCallExpr>(Plain);
  const Expr *Named = HasName ? bare(Plain->getCallee()) : nullptr;
  std::optional<MemberAccess> Access =
      Named ? memberAccess(Named) : std::nullopt;
  if (Site.Object && !Access)
    return FE.Print.value(Invocation.Object, Binding::Postfix) + "." + Name;
  if (!Named)
    return Qualifier + Name;
  SourceRange Own = Access ? Access->Name.getSourceRange() : nameIn(Named);
  std::optional<Span> Whole = FE.Text.exactly(Named->getSourceRange());
  std::optional<Span> At = FE.Text.exactly(Own);
  if (!Whole || !At) {
    FE.RC.expand(Own.getBegin());
    return "";
  }
  if (Qualifier.empty())
    Qualifier = FE.Print.text({Whole->Begin, At->Begin}, {Named});
  return Qualifier + Name + FE.Print.text({At->End, Whole->End}, {});
}

std::string OutlinedHelpers::ownCallee(const FunctionEmitter &FE) const {
  SmallVector<StringRef, 4> Parameters;
  if (const TemplateParameterList *List =
          FE.F.decl()->getDescribedTemplateParams())
    for (const NamedDecl *Each : *List) {
      if (unrecurse::nameOf(Each).empty() || Each->isImplicit() ||
          Each->isParameterPack())
        break;
      Parameters.push_back(Each->getName());
    }
  return nameOf(FE.F) +
         (Parameters.empty() ? "" : "<" + llvm::join(Parameters, ", ") + ">");
}

std::string OutlinedHelpers::forwardedArguments(FunctionEmitter &FE) const {
  std::string Text;
  for (const ParmVarDecl *Each : FE.F.decl()->parameters()) {
    std::string Name = Each->getName().str();
    if (Name.empty()) {
      Name = FE.Name.fresh("unused");
      // In `long (*)(long)`, the place of the name is inside the type.
      SourceLocation Last = Each->DeclaratorDecl::getSourceRange().getEnd();
      SourceLocation Where = Each->getLocation();
      if (!RC.sources().isBeforeInTranslationUnit(Where, Last))
        Where =
            Lexer::getLocForEndOfToken(Last, 0, RC.sources(), RC.language());
      RC.replace(Where, 0, " " + Name);
    }
    if (Each->getType()->isRValueReferenceType())
      Name = Each->getType()->isDependentType()
                 ? FE.Lang.cast("decltype(" + Name + ")", Name)
                 : FE.moved(Name);
    Text += Name + ", ";
  }
  return Text;
}

void OutlinedHelpers::markIfUnused(FunctionEmitter &FE) const {
  size_t Calls = 0;
  for (const Function &Caller : Cycle.functions())
    Calls += std::ranges::count(Caller.sites(), &FE.F, &CallSite::Callee);
  if (mayBecomeUnused(FE.F.decl(), Calls, RC.TU.TheUnit.Code))
    markAsUnused(FE.F.decl(), RC);
}

} // namespace clang::unrecurse
