#include "rewriters/emit/FunctionEmitter.h"
#include "clang/Basic/DiagnosticSema.h"

namespace clang::unrecurse {

static Layout layoutOf(RewriteContext &RC, const Plan &P) {
  Span Body = P.Text.extentOf(P.F.body()->getSourceRange());
  unsigned Start = P.Text.extentOf(P.F.decl()->getLocation()).Begin;
  return RC.TU.layoutOf(P.Text.file())
      .within(P.Text.buffer(), P.F.isLambda() ? Body.Begin : Start, Body.Begin,
              Body.End - 1);
}

FunctionEmitter::FunctionEmitter(RewriteContext &RC, const Plan &P, Home Lives)
    : RC(RC), P(P), F(P.F), Lang(RC.Lang), Lives(Lives), Style(layoutOf(RC, P)),
      Text(RC, P.Text), Name(RC, P, Style, Lives == Home::Locals),
      Types(F, Style, Lang), Print(*this), Declare(*this) {}

std::string FunctionEmitter::inFrame(const Twine &Field) {
  return (Name.shared("frame") + Lang.memberAccess() + Field).str();
}

std::string FunctionEmitter::moved(const Twine &Object) {
  if (!Lang.hasMoves())
    return Object.str();
  include("utility");
  return ("std::move(" + Object + ")").str();
}

std::string FunctionEmitter::switchOver(const Twine &Operand, StringRef Cases,
                                        StringRef LastLabel) const {
  std::string Lines = Cases.str();
  // -Wswitch-default asks for the label, and -Wcovered-switch-default forbids
  // it.
  if (RC.Ctx.getDiagnostics().isIgnored(diag::warn_unreachable_default,
                                        F.decl()->getLocation())) {
    size_t Last = Cases.rfind(LastLabel);
    assert(Last != StringRef::npos && "the label is one of the cases");
    Lines.insert(Last, "default:\n");
  }
  return Style.cases("switch (" + Operand + ")", Lines);
}

std::string FunctionEmitter::checkDepth(const Twine &Depth) {
  unsigned long long Limit = RC.TU.Wanted.MaxDepth;
  if (Limit == 0)
    return "";
  RC.ThrowsAtLimit ? include("stdexcept") : require(Support::Hooks);
  std::string Stop = "UNRECURSE_STOP();\n";
  if (RC.ThrowsAtLimit)
    Stop = "throw std::length_error(\"" + displayName(F.decl(), F.unit().Code) +
           ": recursion too deep\");\n";
  return Style.clause("if (" + Depth + " > " + Twine(Limit) + ")", Stop);
}

std::string FunctionEmitter::stackOf(const std::string &Frame) {
  if (!Lang.hasTemplates()) {
    require(Support::CStack);
    return "unrecurse_stack";
  }
  require(RC.AvoidsRuntime ? Support::BareStack : Support::Stack);
  return support(RC.AvoidsRuntime ? "BareStack<" : "Stack<") + Frame + ">";
}

std::string FunctionEmitter::preamble(bool AsStatic) {
  std::string Lines;
  for (const DeclStmt *Declaration : P.Hoisted) {
    const auto *Var = dyn_cast<VarDecl>(*Declaration->decl_begin());
    Lines += Text.markFor(Declaration) +
             (AsStatic && Var && Var->hasLocalStorage() ? "static " : "") +
             Print.hoisted(Declaration) + "\n";
  }
  return Lines + Name.withNamesInHead(Declare.aliases());
}

/// Whether \p V is a reference in the head, and a copy in the body.
static bool isCopiedParameter(const Variable &V) {
  return V.From == Origin::Parameter && !V.BlockLocal &&
         V.Storage == StorageKind::Value &&
         V.Decl->getType()->isReferenceType();
}

std::string FunctionEmitter::declareLocals() {
  std::string Lines;
  for (const Variable &V : P.Vars) {
    bool IsAssignedInPlace =
        V.From == Origin::Parameter && !isCopiedParameter(V) &&
        (V.Storage == StorageKind::Value || Name.of(V).empty());
    if (!V.BlockLocal && !V.IsScoped && !IsAssignedInPlace &&
        V.Storage != StorageKind::Closure)
      Lines += Declare.local(V);
  }
  return Lines;
}

std::string FunctionEmitter::silenceUnused() {
  std::string Lines;
  for (const Variable &V : P.Vars) {
    bool IsUsersParameter = V.From == Origin::Parameter &&
                            (V.BlockLocal || V.Storage == StorageKind::Value);
    bool Declared =
        IsUsersParameter
            ? V.Decl->isReferenced() || (!V.BlockLocal && F.isPlain(V.Decl))
            : !V.BlockLocal && V.Storage != StorageKind::Closure;
    if (Declared && !V.IsScoped && (Lives == Home::Locals || V.BlockLocal) &&
        !Print.isRead(V) && !Name.of(V).empty())
      Lines += V.Decl && V.Decl->isParameterPack()
                   ? "(void)sizeof...(" + Print.place(V) + ");\n"
                   : "(void)" + Print.place(V) + ";\n";
  }
  return Lines;
}

void FunctionEmitter::renameAliasedParameters() {
  for (const Variable &V : P.Vars)
    if (V.From == Origin::Parameter && Print.isAliased(V))
      Name.renameInHead(V.Decl);
    else if (Lives == Home::Locals && isCopiedParameter(V))
      Name.separateFromHead(V.Decl);
}

/// The token that makes \p Parameter itself constant.
static std::optional<Token> topLevelConst(const ParmVarDecl *Parameter,
                                          const RewriteContext &RC) {
  std::optional<Token> Found;
  Token First;
  if (Parameter->getBeginLoc().isMacroID() ||
      Lexer::getRawToken(Parameter->getBeginLoc(), First, RC.sources(),
                         RC.language()))
    return Found;
  int Depth = 0;
  for (std::optional<Token> Next = First;
       Next && Next->getLocation() < Parameter->getLocation();
       Next = Lexer::findNextToken(Next->getLocation(), RC.sources(),
                                   RC.language())) {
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

void FunctionEmitter::dropConstFromParameters() {
  for (const Variable &V : P.Vars) {
    if (V.From != Origin::Parameter || V.BlockLocal || Name.of(V).empty() ||
        V.Storage != StorageKind::Value ||
        !V.Decl->getType().isConstQualified())
      continue;
    std::optional<Token> Const = topLevelConst(cast<ParmVarDecl>(V.Decl), RC);
    if (!Const)
      return refuse(V.Decl->getLocation(),
                    "a typedef or a macro makes this parameter const");
    bool SpaceFollows =
        *RC.sources().getCharacterData(Const->getEndLoc()) == ' ';
    RC.replace(Const->getLocation(), Const->getLength() + SpaceFollows, "");
  }
}

/// Removes the capture of the std::function through which a lambda called
/// itself.
static void dropOwnCapture(FunctionEmitter &FE) {
  const ValueDecl *Holder =
      FE.F.isLambda() ? FE.F.unit().Code.holderOf(FE.F.decl()) : nullptr;
  auto NamesHolder = [&](const Stmt *S) {
    return isa<DeclRefExpr>(S) && namedValue(cast<Expr>(S)) == Holder;
  };
  if (!Holder || countNodes(FE.F.body(), NamesHolder) > FE.F.sites().size())
    return;
  for (const LambdaCapture &Capture :
       cast<CXXMethodDecl>(FE.F.decl())->getParent()->captures()) {
    if (!Capture.isExplicit() || !Capture.capturesVariable() ||
        Capture.getCapturedVar() != Holder)
      continue;
    StringRef File = FE.P.Text.buffer();
    Span Name = FE.P.Text.extentOf(Capture.getLocation());
    StringRef Before = File.take_front(Name.Begin).rtrim("& ");
    StringRef After = File.drop_front(Name.End).ltrim(' ');
    if (!Before.consume_back(",") && After.consume_front(","))
      After = After.ltrim(' ');
    FE.RC.replace(FE.P.Text.locationOf(Before.size()),
                  After.begin() - Before.end(), "");
  }
}

void FunctionEmitter::replaceBody(StringRef Lines, StringRef After) {
  dropOwnCapture(*this);
  std::string Whole =
      Style.block("", Lines) + (After.empty() ? "" : "\n") + After.str();
  // Comments that belong to no statement go at the end of the last body.
  size_t Closing = Whole.rfind("\n}") + 1;
  auto [Placed, Rest] =
      Text.placeComments(StringRef(Whole).take_front(Closing));
  Whole = Placed + Style.indented(Rest) + Whole.substr(Closing);
  Span Body = P.Text.extentOf(F.body()->getSourceRange());
  RC.replace(F.body()->getLBracLoc(), Body.End - Body.Begin,
             Style.finish(StringRef(Whole).drop_back(), Style.Base));
}

} // namespace clang::unrecurse
