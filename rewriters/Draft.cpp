#include "rewriters/Draft.h"
#include "matchers/Recursion.h"
#include "rewriters/text/SupportNames.h"
#include "clang/Basic/DiagnosticSema.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Preprocessor.h"

namespace clang::unrecurse {

static Layout layoutOf(Job &J, const Plan &P) {
  Span Body = P.Text.extentOf(P.F.body()->getSourceRange());
  unsigned Start = P.Text.extentOf(P.F.decl()->getLocation()).Begin;
  return J.Shop.habitsOf(P.Text.file())
      .within(P.Text.buffer(), P.F.isLambda() ? Body.Begin : Start, Body.Begin,
              Body.End - 1);
}

Draft::Draft(Job &J, const Plan &P, Home Lives)
    : J(J), P(P), F(P.F), Lives(Lives), Style(layoutOf(J, P)), Text(J, P.Text),
      Name(J, P, Style, Lives == Home::Locals), Types(F, Style), Spell(*this),
      Declare(*this) {}

std::string Draft::inFrame(const Twine &Field) {
  return (Name.shared("frame") + (isC() ? "->" : ".") + Field).str();
}

std::string Draft::moved(const Twine &Object) {
  if (isC())
    return Object.str();
  include("utility");
  return ("std::move(" + Object + ")").str();
}

std::string Draft::cast(const Twine &Type, const Twine &Operand) const {
  return isC() ? ("(" + Type + ")(" + Operand + ")").str()
               : ("static_cast<" + Type + ">(" + Operand + ")").str();
}

std::string Draft::null() const {
  if (!isC())
    return "nullptr";
  return J.Shop.PP.isMacroDefined("NULL") ? "NULL" : "0";
}

std::string Draft::switchOver(const Twine &Operand, StringRef Cases,
                              StringRef LastLabel) const {
  std::string Lines = Cases.str();
  // -Wswitch-default asks for the label, and -Wcovered-switch-default forbids
  // it.
  if (J.Ctx.getDiagnostics().isIgnored(diag::warn_unreachable_default,
                                       F.decl()->getLocation())) {
    size_t Last = Cases.rfind(LastLabel);
    assert(Last != StringRef::npos && "the label is one of the cases");
    Lines.insert(Last, "default:\n");
  }
  return Style.cases("switch (" + Operand + ")", Lines);
}

std::string Draft::comment(const Twine &Line) const {
  return (isC() ? "/* " + Line + " */\n" : "// " + Line + "\n").str();
}

std::string Draft::checkDepth(const Twine &Depth) {
  unsigned long long Limit = J.Shop.Wanted.MaxDepth;
  if (Limit == 0)
    return "";
  J.ThrowsAtLimit ? include("stdexcept") : require(Support::Hooks);
  return Style.clause("if (" + Depth + " > " + Twine(Limit) + ")",
                      J.ThrowsAtLimit
                          ? "throw std::length_error(\"" +
                                displayName(F.decl(), F.unit().Code) +
                                ": recursion too deep\");\n"
                          : "UNRECURSE_STOP();\n");
}

std::string Draft::support(StringRef Name) const {
  return supportName(F.decl(), Name);
}

std::string Draft::stackOf(const std::string &Frame) {
  require(isC()    ? Support::CStack
          : J.Bare ? Support::BareStack
                   : Support::Stack);
  if (isC())
    return "unrecurse_stack";
  return support(J.Bare ? "BareStack<" : "Stack<") + Frame + ">";
}

std::string Draft::preamble(bool AsStatic) {
  std::string Lines;
  for (const DeclStmt *Declaration : P.Hoisted) {
    const auto *Var = dyn_cast<VarDecl>(*Declaration->decl_begin());
    Lines += Text.markFor(Declaration) +
             (AsStatic && Var && Var->hasLocalStorage() ? "static " : "") +
             Spell.hoisted(Declaration) + "\n";
  }
  return Lines + Name.withNamesInHead(Declare.aliases());
}

std::string Draft::silenceUnused() {
  std::string Lines;
  for (const Variable &V : P.Vars) {
    bool IsUsersParameter = V.From == Variable::Origin::Parameter &&
                            (V.Native || V.Holds == Variable::Holding::Value);
    bool Declared = IsUsersParameter
                        ? V.Decl->isReferenced()
                        : !V.Native && V.Holds != Variable::Holding::Closure;
    if (Declared && (Lives == Home::Locals || V.Native) && !Spell.isRead(V) &&
        !Name.of(V).empty())
      Lines += V.Decl && V.Decl->isParameterPack()
                   ? "(void)sizeof...(" + Spell.place(V) + ");\n"
                   : "(void)" + Spell.place(V) + ";\n";
  }
  return Lines;
}

void Draft::renameAliasedParameters() {
  for (const Variable &V : P.Vars)
    if (V.From == Variable::Origin::Parameter && Spell.isAliased(V))
      Name.renameInHead(V.Decl);
}

/// The token that makes \p Parameter itself constant.
static std::optional<Token> topLevelConst(const ParmVarDecl *Parameter,
                                          const Job &J) {
  std::optional<Token> Found;
  Token First;
  if (Parameter->getBeginLoc().isMacroID() ||
      Lexer::getRawToken(Parameter->getBeginLoc(), First, J.sources(),
                         J.language()))
    return Found;
  int Depth = 0;
  for (std::optional<Token> Next = First;
       Next && Next->getLocation() < Parameter->getLocation();
       Next = Lexer::findNextToken(Next->getLocation(), J.sources(),
                                   J.language())) {
    Depth += Next->is(tok::less) - Next->is(tok::greater) -
             2 * Next->is(tok::greatergreater);
    if (Depth == 0 && Next->is(tok::star))
      Found.reset();
    if (Depth == 0 && Next->is(tok::raw_identifier) &&
        Next->getRawIdentifier() == "const")
      Found = Next;
  }
  return Found;
}

void Draft::dropConstFromParameters() {
  for (const Variable &V : P.Vars) {
    if (V.From != Variable::Origin::Parameter || V.Native ||
        Name.of(V).empty() || V.Holds != Variable::Holding::Value ||
        !V.Decl->getType().isConstQualified())
      continue;
    std::optional<Token> Const =
        topLevelConst(llvm::cast<ParmVarDecl>(V.Decl), J);
    if (!Const)
      return J.Outcome.refuse(
          V.Decl->getLocation(),
          "a typedef or a macro makes this parameter const");
    bool SpaceFollows =
        *J.sources().getCharacterData(Const->getEndLoc()) == ' ';
    J.replace(Const->getLocation(), Const->getLength() + SpaceFollows, "");
  }
}

/// A lambda that called itself through a std::function no longer needs that.
static void dropOwnCapture(Draft &D) {
  const ValueDecl *Holder =
      D.F.isLambda() ? D.F.unit().Code.holderOf(D.F.decl()) : nullptr;
  size_t Mentions = 0;
  walk(D.F.body(), [&](const Stmt *S) {
    Mentions += isa<DeclRefExpr>(S) && namedValue(cast<Expr>(S)) == Holder;
    return true;
  });
  if (!Holder || Mentions > D.F.sites().size())
    return;
  for (const LambdaCapture &Capture :
       llvm::cast<CXXMethodDecl>(D.F.decl())->getParent()->captures()) {
    if (!Capture.isExplicit() || !Capture.capturesVariable() ||
        Capture.getCapturedVar() != Holder)
      continue;
    StringRef File = D.P.Text.buffer();
    Span Name = D.P.Text.extentOf(Capture.getLocation());
    StringRef Before = File.take_front(Name.Begin).rtrim("& ");
    StringRef After = File.drop_front(Name.End).ltrim(' ');
    if (!Before.consume_back(",") && After.consume_front(","))
      After = After.ltrim(' ');
    D.J.replace(D.P.Text.locationOf(Before.size()),
                After.begin() - Before.end(), "");
  }
}

std::string Draft::withComments(StringRef Lines) {
  auto [Placed, Rest] = Text.placeComments(Lines);
  return Placed + Rest;
}

void Draft::replaceBody(StringRef Lines, StringRef After) {
  dropOwnCapture(*this);
  std::string Whole =
      Style.block("", Lines) + (After.empty() ? "" : "\n") + After.str();
  // Comments that no statement has claimed end the last body.
  size_t Closing = Whole.rfind("\n}") + 1;
  auto [Placed, Rest] =
      Text.placeComments(StringRef(Whole).take_front(Closing));
  Whole = Placed + Style.indented(Rest) + Whole.substr(Closing);
  Span Body = P.Text.extentOf(F.body()->getSourceRange());
  J.replace(F.body()->getLBracLoc(), Body.End - Body.Begin,
            Style.finish(StringRef(Whole).drop_back(), Style.Base));
}

} // namespace clang::unrecurse
