#include "rewriters/forms/Companions.h"
#include "matchers/steps/Hints.h"
#include "matchers/steps/Holdings.h"
#include "rewriters/text/Attributes.h"
#include "rewriters/text/Neighbours.h"
#include "rewriters/text/Numbering.h"
#include "clang/Lex/Preprocessor.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

static std::string wordFor(const FunctionDecl *F) {
  switch (F->getOverloadedOperator()) {
  case OO_None:
    return F->getName().str();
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

Companions::Companions(Job &J, const Recursion &Cycle, StringRef Verb)
    : J(J), Cycle(Cycle) {
  llvm::StringMap<SmallVector<const CXXRecordDecl *, 1>> Given;
  for (const Function &F : Cycle.functions()) {
    std::string Word = wordFor(F.decl());
    FileID File = J.sources().getFileID(F.body()->getLBracLoc());
    bool Snake = StringRef(Word).contains('_') ||
                 (StringRef(Word).lower() == Word &&
                  (J.Shop.habitsOf(File).SnakeCase || !J.language().CPlusPlus));
    std::string Hint =
        Snake ? (Verb + "_" + StringRef(Word).ltrim('_')).str()
              : (llvm::isUpper(Word[0]) ? upperCamel(Verb) : Verb.str()) +
                    upperCamel(Word);
    // Only members may share a name: any other would be hidden by one.
    const auto *Class = dyn_cast<CXXRecordDecl>(F.decl()->getDeclContext());
    Named[&F] = firstFreeName(Hint, [&](const std::string &Name) {
      return J.Shop.unusedName(Name) == Name &&
             llvm::all_of(Given[Name], [&](const CXXRecordDecl *Other) {
               return Class && Other && !declaresSameEntity(Class, Other);
             });
    });
    Given[Named[&F]].push_back(Class);
  }
}

std::string Companions::ownerNameOf(const Function &F) const {
  return nameOf(F) + (StringRef(nameOf(F)).contains('_') ? "_owner" : "Owner");
}

std::string Companions::ownerAlias(Draft &D,
                                   const FunctionDecl *Declaration) const {
  const auto *Method = dyn_cast<CXXMethodDecl>(Declaration);
  bool Asked = llvm::any_of(Cycle.functions(), [&](const Function &Caller) {
    return llvm::any_of(Caller.sites(), [&](const CallSite &Site) {
      return Site.MayLeaveGroup && nameOf(*Site.Callee) == nameOf(D.F);
    });
  });
  if (!Method || Method->isOutOfLine() || !Asked)
    return "";
  return "using " + ownerNameOf(D.F) + " = " +
         Method->getParent()->getName().str() + ";\n";
}

static std::string withoutDefaults(Draft &D,
                                   const TemplateParameterList *List) {
  std::string Text = D.Text.verbatim(List->getSourceRange());
  for (const NamedDecl *Each : *List) {
    std::string Whole = D.Text.verbatim(Each->getSourceRange());
    if (size_t At = Text.find(Whole);
        At != std::string::npos && StringRef(Whole).contains('='))
      Text.replace(At, Whole.size(), StringRef(Whole).split('=').first.rtrim());
  }
  return Text;
}

/// The `template <...>` lines of \p F.
static std::string templateHeads(Draft &D, const FunctionDecl *F,
                                 bool IsFirst) {
  std::string Lines;
  for (unsigned I = 0; I < F->getNumTemplateParameterLists(); ++I)
    Lines += D.Text.verbatim(F->getTemplateParameterList(I)->getSourceRange()) +
             "\n";
  // The list that `auto` parameters invent has no text of its own.
  if (const TemplateParameterList *Own = F->getDescribedTemplateParams();
      Own && !Own->getParam(0)->isImplicit())
    Lines += (IsFirst ? D.Text.verbatim(Own->getSourceRange())
                      : withoutDefaults(D, Own)) +
             "\n";
  std::string Shared = "\n" + D.Style.Base;
  return llvm::join(llvm::split(Lines, Shared), "\n");
}

static std::string parameterText(Draft &D, const ParmVarDecl *Parameter,
                                 bool ByReference) {
  std::string Name =
      (ByReference ? "&" : "") + clang::unrecurse::nameOf(Parameter).str();
  if (Name.empty() && D.isC())
    Name = D.Name.fresh("unused");
  if (std::optional<std::string> Text =
          D.Types.spell(Parameter->getType().getNonReferenceType(),
                        (Parameter->getType()->isLValueReferenceType() ? "&"
                         : Parameter->getType()->isReferenceType()     ? "&&"
                                                                       : "") +
                            Name,
                        Parameter))
    return *Text;
  if (ByReference)
    D.J.Outcome.refuse(Parameter->getLocation(),
                       "the type of this parameter has no name",
                       "write out the template parameter");
  return D.Text.verbatim(Parameter->DeclaratorDecl::getSourceRange());
}

static StringRef specifierOf(const FunctionDecl *Declaration,
                             const FunctionDecl *Definition) {
  if (const auto *Method = dyn_cast<CXXMethodDecl>(Declaration)) {
    if (!Method->isOutOfLine())
      return Method->isStatic() ? "static " : "";
    return Definition->isInlined() ? "inline " : "";
  }
  bool Shared =
      Definition->isExternallyVisible() && Definition->getLangOpts().CPlusPlus;
  if (Shared && Definition->isTemplated())
    return "";
  return Shared && Definition->isInlined() ? "inline " : "static ";
}

std::string Companions::head(Draft &D, const FunctionDecl *Declaration,
                             const Shape &Its, bool IsAhead) const {
  SmallVector<std::string, 8> Parameters;
  for (const ParmVarDecl *Each : Declaration->parameters())
    Parameters.push_back(parameterText(
        D, Each, staysWithCaller(D.F, Each->getFunctionScopeIndex())));
  llvm::append_range(Parameters, Its.Added(Declaration));
  std::string Name = nameOf(D.F);
  if (NestedNameSpecifierLoc Qualifier = Declaration->getQualifierLoc())
    Name.insert(0, D.Text.verbatim(Qualifier.getSourceRange()));
  std::string Text = carriedAttributes(D.F.decl(), J) +
                     specifierOf(Declaration, D.F.decl()).str() +
                     D.Types.join(Its.Result, Name) + "(";
  std::string List = llvm::join(Parameters, ", ");
  if (D.Style.Base.size() + Text.size() + List.size() > 96)
    List = "\n" +
           D.Style.indented(D.Style.indented(llvm::join(Parameters, ",\n")));
  Text += List + ")";
  if (const auto *Method = dyn_cast<CXXMethodDecl>(Declaration))
    Text += std::string(Method->isConst() ? " const" : "") +
            (Method->isVolatile() ? " volatile" : "");
  if (const Expr *Clause =
          Declaration->getTrailingRequiresClause().ConstraintExpr)
    Text += " requires " + D.Text.verbatim(Clause->getSourceRange());
  // Template defaults may stand only once. A member has no earlier declaration.
  return templateHeads(D, Declaration,
                       IsAhead || isa<CXXMethodDecl>(Declaration)) +
         Text;
}

const Function *Companions::firstCallerOf(const Function &F) const {
  for (const Function &Caller : Cycle.functions())
    if (&Caller == &F ||
        llvm::any_of(Caller.sites(),
                     [&](const CallSite &Site) { return Site.Callee == &F; }))
      return &Caller;
  return &F;
}

/// The end of the line on which \p Declaration ends, if only comments follow
/// it.
static SourceLocation lineEndAfter(const FunctionDecl *Declaration,
                                   const Job &J) {
  const SourceManager &SM = J.sources();
  std::optional<Token> Next;
  SourceLocation At = SM.getExpansionRange(Declaration->getEndLoc()).getEnd();
  while ((Next = Lexer::findNextToken(At, SM, J.language())) &&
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

void Companions::declare(Draft &D, const Shape &Its,
                         const Function *FirstUser) const {
  auto Require = [&](const Decl *User) {
    if (Its.Needed)
      J.require(User, *Its.Needed);
  };
  const SourceManager &SM = J.sources();
  const FunctionDecl *Definition = D.F.decl();
  const FunctionDecl *First = Definition->getFirstDecl();
  bool IsMember = isa<CXXMethodDecl>(Definition);
  // A function may be declared later than another that is to use its companion.
  bool InTime = !FirstUser || IsMember ||
                SM.isBeforeInTranslationUnit(First->getLocation(),
                                             FirstUser->decl()->getLocation());
  bool Beside =
      InTime && First != Definition &&
      First->getLexicalDeclContext()->getRedeclContext()->Equals(
          First->getDeclContext()->getRedeclContext()) &&
      (IsMember || SM.getFileID(SM.getExpansionLoc(First->getLocation())) ==
                       D.P.Text.file());
  Require(Beside ? First : Definition);
  if (IsMember && !Beside)
    return;
  if (Beside) {
    SourceLocation End = lineEndAfter(First, J);
    if (End.isInvalid() || First->getLocation().isMacroID())
      return J.Outcome.refuse(First->getLocation(), "a macro declares it");
    auto [File, Offset] = SM.getDecomposedLoc(startOf(First, J));
    StringRef Text = SM.getBufferData(File);
    Layout Style = D.Style.within(Text, Offset, Offset, Offset);
    return J.replace(End, 0,
                     Style.finish("\n" + Its.Before + ownerAlias(D, First) +
                                      head(D, First, Its, true) + ";",
                                  indentationAt(Text, Offset)));
  }
  const FunctionDecl *Caller =
      (FirstUser ? FirstUser : firstCallerOf(D.F))->decl();
  if (!Caller->getLexicalDeclContext()->getRedeclContext()->Equals(
          Definition->getLexicalDeclContext()->getRedeclContext()) ||
      Definition->getQualifier())
    return J.Outcome.refuse(
        Definition->getLocation(),
        "it has no declaration in this file ahead of its callers",
        "declare it there");
  Require(Caller);
  insertAbove(Caller, Its.Before + head(D, Definition, Its, true) + ";\n",
              D.Style, J);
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

/// A using-declaration brings in the function, but not its companion.
static std::string qualifierFor(const CallSite &Site, Draft &D) {
  const NamedDecl *Using = usingDeclarationOf(Site);
  const FunctionDecl *Callee = Site.Callee->decl();
  // An operator's expression does not record how it was found.
  if (!Using && (!isa<CXXOperatorCallExpr>(Site.Call) || Site.Object ||
                 Callee->getDeclContext()->Encloses(D.F.decl())))
    return "";
  const auto *Class =
      Using ? dyn_cast<CXXRecordDecl>(Using->getDeclContext()) : nullptr;
  if (Class && !Class->Encloses(D.F.decl()) &&
      (Callee->getAccess() != AS_public ||
       llvm::any_of(Class->bases(), [](const CXXBaseSpecifier &Base) {
         return Base.getAccessSpecifier() != AS_public;
       })))
    D.J.Outcome.refuse(Site.Call->getExprLoc(),
                       "a using-declaration gives access to this function, but "
                       "would give none to its companion",
                       "call it through a public member of the derived class");
  if (Class)
    return "";
  PrintingPolicy Policy = D.F.context().getPrintingPolicy();
  Policy.SuppressUnwrittenScope = true;
  std::string Qualifier = "::";
  llvm::raw_string_ostream Stream(Qualifier);
  Callee->printNestedNameSpecifier(Stream, Policy);
  return Qualifier;
}

std::string Companions::callee(Draft &D, const Op &Invocation) const {
  const CallSite &Site = *Invocation.Site;
  const std::string &Name = nameOf(*Site.Callee);
  std::string Qualifier = qualifierFor(Site, D);
  const auto *Plain = dyn_cast<CallExpr>(Site.Call);
  const Expr *Named = Plain && !isa<CXXOperatorCallExpr>(Plain)
                          ? bare(Plain->getCallee())
                          : nullptr;
  std::optional<MemberAccess> Access =
      Named ? memberAccess(Named) : std::nullopt;
  if (!Named || (Site.Object && !Access))
    return Site.Object
               ? D.Spell.value(Invocation.Object, Binding::Postfix) + "." + Name
               : Qualifier + Name;
  SourceRange Own =
      Access ? Access->Name.getSourceRange()
      : isa<OverloadExpr>(Named)
          ? cast<OverloadExpr>(Named)->getNameInfo().getSourceRange()
      : isa<DependentScopeDeclRefExpr>(Named)
          ? cast<DependentScopeDeclRefExpr>(Named)
                ->getNameInfo()
                .getSourceRange()
      : isa<DeclRefExpr>(Named)
          ? cast<DeclRefExpr>(Named)->getNameInfo().getSourceRange()
          : SourceRange(Named->getExprLoc());
  std::optional<Span> Whole = D.Text.exactly(Named->getSourceRange());
  std::optional<Span> At = D.Text.exactly(Own);
  if (!Whole || !At) {
    D.J.expand(Own.getBegin());
    return "";
  }
  if (Qualifier.empty())
    Qualifier = D.Spell.text({Whole->Begin, At->Begin}, {Named});
  return Qualifier + Name + D.Spell.text({At->End, Whole->End}, {});
}

std::string Companions::ownCallee(const Draft &D) const {
  SmallVector<StringRef, 4> Parameters;
  if (const TemplateParameterList *List =
          D.F.decl()->getDescribedTemplateParams())
    for (const NamedDecl *Each : *List) {
      if (unrecurse::nameOf(Each).empty() || Each->isImplicit() ||
          Each->isParameterPack())
        break;
      Parameters.push_back(Each->getName());
    }
  return nameOf(D.F) +
         (Parameters.empty() ? "" : "<" + llvm::join(Parameters, ", ") + ">");
}

std::string Companions::forwardedArguments(Draft &D) const {
  std::string Text;
  for (const ParmVarDecl *Each : D.F.decl()->parameters()) {
    std::string Name = Each->getName().str();
    if (Name.empty()) {
      Name = D.Name.fresh("unused");
      // In `long (*)(long)`, the place of the name is inside the type.
      SourceLocation Last = Each->DeclaratorDecl::getSourceRange().getEnd();
      J.replace(
          J.sources().isBeforeInTranslationUnit(Each->getLocation(), Last)
              ? Each->getLocation()
              : Lexer::getLocForEndOfToken(Last, 0, J.sources(), J.language()),
          0, " " + Name);
    }
    if (Each->getType()->isRValueReferenceType())
      Name = Each->getType()->isDependentType()
                 ? D.cast("decltype(" + Name + ")", Name)
                 : D.moved(Name);
    Text += Name + ", ";
  }
  return Text;
}

void Companions::markIfUnused(Draft &D) const {
  const FunctionDecl *Definition = D.F.decl();
  size_t Calls = 0;
  for (const Function &Caller : Cycle.functions())
    Calls += llvm::count_if(Caller.sites(), [&](const CallSite &Site) {
      return Site.Callee == &D.F;
    });
  if (mayFallIdle(Definition, Calls, J.Shop.TheUnit.Code))
    markAsUnused(Definition, J);
}

} // namespace clang::unrecurse
