#include "rewriters/forms/Companions.h"
#include "matchers/steps/Hints.h"
#include "matchers/steps/Holdings.h"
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

std::string Companions::unusedName(const std::string &Hint) const {
  const IdentifierTable &Known = J.Shop.PP.getIdentifierTable();
  std::string Name = Hint;
  for (unsigned Number = 2; Known.find(Name) != Known.end(); ++Number)
    Name = Hint + std::to_string(Number);
  return Name;
}

Companions::Companions(Job &J, const Recursion &Cycle) : J(J), Cycle(Cycle) {
  std::set<std::pair<const DeclContext *, std::string>> Given;
  for (const Function &F : Cycle.functions()) {
    std::string Word = wordFor(F.decl());
    FileID File = J.sources().getFileID(F.body()->getLBracLoc());
    bool Snake = StringRef(Word).contains('_') ||
                 (StringRef(Word).lower() == Word &&
                  (J.Shop.habitsOf(File).SnakeCase || !J.language().CPlusPlus));
    std::string Hint =
        Snake ? "push_" + StringRef(Word).ltrim('_').str()
              : (llvm::isUpper(Word[0]) ? "Push" : "push") + upperCamel(Word);
    std::string Name = unusedName(Hint);
    for (unsigned Number = 2;
         !Given.emplace(F.decl()->getDeclContext()->getPrimaryContext(), Name)
              .second;
         ++Number)
      Name = unusedName(Hint + std::to_string(Number));
    Named[&F] = Name;
  }
}

std::string Companions::ownerNameOf(const Function &F) const {
  return nameOf(F) + (StringRef(nameOf(F)).contains('_') ? "_owner" : "Owner");
}

std::string Companions::ownerAlias(Draft &D, const FunctionDecl *Declaration) const {
  const auto *Method = dyn_cast<CXXMethodDecl>(Declaration);
  bool Asked = llvm::any_of(Cycle.functions(), [&](const Function &Caller) {
    return llvm::any_of(Caller.sites(), [&](const CallSite &Site) {
      return Site.MayLeaveGroup && nameOf(*Site.Callee) == nameOf(D.F);
    });
  });
  if (!Method || Method->isOutOfLine() || !Asked)
    return "";
  return "using " + ownerNameOf(D.F) + " = " + Method->getParent()->getName().str() + ";\n";
}

/// The `template <...>` lines of \p F.
static std::string templateHeads(Draft &D, const FunctionDecl *F) {
  std::string Lines;
  for (unsigned I = 0; I < F->getNumTemplateParameterLists(); ++I)
    Lines += D.Text.verbatim(F->getTemplateParameterList(I)->getSourceRange()) +
             "\n";
  if (const TemplateParameterList *Own = F->getDescribedTemplateParams();
      Own && Own->getTemplateLoc().isValid())
    Lines += D.Text.verbatim(Own->getSourceRange()) + "\n";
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
                             Added Last) const {
  SmallVector<std::string, 8> Parameters;
  for (const ParmVarDecl *Each : Declaration->parameters())
    Parameters.push_back(parameterText(
        D, Each, staysWithCaller(D.F, Each->getFunctionScopeIndex())));
  llvm::append_range(Parameters, Last(Declaration));
  std::string Text = specifierOf(Declaration, D.F.decl()).str() + "void ";
  if (NestedNameSpecifierLoc Qualifier = Declaration->getQualifierLoc())
    Text += D.Text.verbatim(Qualifier.getSourceRange());
  Text += nameOf(D.F) + "(";
  std::string List = llvm::join(Parameters, ", ");
  if (D.Style.Base.size() + Text.size() + List.size() > 96)
    List = "\n" +
           D.Style.indented(D.Style.indented(llvm::join(Parameters, ",\n")));
  Text += List + ")";
  if (const auto *Method = dyn_cast<CXXMethodDecl>(Declaration))
    Text += std::string(Method->isConst() ? " const" : "") +
            (Method->isVolatile() ? " volatile" : "");
  return templateHeads(D, Declaration) + Text;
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

static SourceLocation startOf(const FunctionDecl *F, const SourceManager &SM) {
  SourceLocation Start = SM.getExpansionLoc(F->getOuterLocStart());
  if (const FunctionTemplateDecl *Template = F->getDescribedFunctionTemplate())
    Start = std::min(Start, SM.getExpansionLoc(Template->getBeginLoc()));
  return Start;
}

void Companions::declare(Draft &D, Added Last, Support Needed) const {
  const SourceManager &SM = J.sources();
  const FunctionDecl *Definition = D.F.decl();
  const FunctionDecl *First = Definition->getFirstDecl();
  bool IsMember = isa<CXXMethodDecl>(Definition);
  bool Beside =
      First != Definition &&
      First->getLexicalDeclContext()->getRedeclContext()->Equals(
          First->getDeclContext()->getRedeclContext()) &&
      (IsMember || SM.getFileID(SM.getExpansionLoc(First->getLocation())) ==
                       D.P.Text.file());
  J.require(Beside ? First : Definition, Needed);
  if (IsMember && !Beside)
    return;
  if (Beside) {
    SourceLocation End = lineEndAfter(First, J);
    if (End.isInvalid() || First->getLocation().isMacroID())
      return J.Outcome.refuse(First->getLocation(), "a macro declares it");
    auto [File, Offset] = SM.getDecomposedLoc(startOf(First, SM));
    StringRef Text = SM.getBufferData(File);
    Layout Style = D.Style.within(Text, Offset, Offset, Offset);
    return J.replace(End, 0,
                     Style.finish("\n" + ownerAlias(D, First) + head(D, First, Last) + ";",
                                  indentationAt(Text, Offset)));
  }
  const FunctionDecl *Caller = firstCallerOf(D.F)->decl();
  if (!Caller->getLexicalDeclContext()->getRedeclContext()->Equals(
          Definition->getLexicalDeclContext()->getRedeclContext()) ||
      Definition->getQualifier())
    return J.Outcome.refuse(
        Definition->getLocation(),
        "it has no declaration in this file ahead of its callers",
        "declare it there");
  auto [File, Offset] = SM.getDecomposedLoc(startOf(Caller, SM));
  StringRef Text = SM.getBufferData(File);
  std::string Indent = indentationAt(Text, Offset).str();
  J.require(Caller, Needed);
  J.replace(SM.getComposedLoc(File, aboveComments(Text, Offset)), 0,
            Indent + D.Style.finish(head(D, Definition, Last) + ";\n", Indent));
}

std::string Companions::forwardedArguments(Draft &D) const {
  std::string Text;
  for (const ParmVarDecl *Each : D.F.decl()->parameters()) {
    std::string Name = Each->getName().str();
    if (Name.empty()) {
      Name = D.Name.fresh("unused");
      J.replace(Lexer::getLocForEndOfToken(
                    Each->DeclaratorDecl::getSourceRange().getEnd(), 0,
                    J.sources(), J.language()),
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
  if (Definition->isExternallyVisible() || Definition->isTemplated() ||
      J.Shop.TheUnit.Code.mentionsOf(Definition) > Calls)
    return;
  J.replace(J.sources().getExpansionLoc(Definition->getInnerLocStart()), 0,
            "UNRECURSE_UNUSED ");
}

} // namespace clang::unrecurse
