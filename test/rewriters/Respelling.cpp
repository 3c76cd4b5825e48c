#include "test/rewriters/Respelling.h"
#include "clang/AST/ASTContext.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/ParentMapContext.h"
#include "clang/AST/StmtCXX.h"
#include "clang/Frontend/ASTUnit.h"
#include "clang/Lex/Lexer.h"
#include "clang/Rewrite/Core/Rewriter.h"
#include "clang/Tooling/Tooling.h"
#include "llvm/ADT/StringExtras.h"

using namespace clang;

namespace unrecurse::test {
namespace {

using Statements = std::vector<const Stmt *>;

/// Edits one function. A respelling that does not apply makes no edit.
class Respeller {
public:
  Respeller(const FunctionDecl &Function, Rewriter &Edits)
      : Function(Function), Context(Function.getASTContext()),
        Body(cast<CompoundStmt>(Function.getBody())), Edits(Edits) {}

  void singleExit();
  void namedResults();
  void conditionalToIf();
  void logicalToIf();
  void ifToConditional();
  void elseBranch();
  void invertedCondition();
  void nullComparison();
  void constParameters();
  void referenceParameters();

private:
  CharSourceRange rangeOf(const Stmt *Node) const;
  CharSourceRange withSemicolon(const Stmt *Node) const;
  std::string textOf(CharSourceRange Range) const;
  std::string expression(const Expr *Node) const {
    return textOf(rangeOf(Node));
  }
  std::string statement(const Stmt *Node) const {
    return textOf(withSemicolon(Node));
  }
  std::string lines(ArrayRef<const Stmt *> List) const;
  std::string headOf(const IfStmt *If) const;
  std::string negated(const Expr *Condition) const;
  std::string declared(QualType Type, StringRef Name) const;
  std::string
  substituted(CharSourceRange Whole,
              ArrayRef<std::pair<CharSourceRange, std::string>> Parts) const;
  void replace(const Stmt *First, const Stmt *Last, const std::string &Text);
  void replaceBySeveral(const Stmt *Old, const std::string &Text);

  std::string assignResult(const ReturnStmt *Return) const;
  std::optional<std::string> leaveLoop(const Stmt *Loop,
                                       ArrayRef<const Stmt *> Rest) const;
  std::optional<std::string> leaveIf(const IfStmt *If,
                                     ArrayRef<const Stmt *> Rest) const;
  std::optional<std::string> withoutReturns(ArrayRef<const Stmt *> List) const;

  std::vector<const CallExpr *> movableCalls(const Stmt *Whole) const;
  std::pair<std::string, std::string> nameCalls(const Expr *Whole);
  std::string returnNamed(const Expr *Value);

  std::pair<const IfStmt *, Statements> firstEarlyReturn() const;
  std::vector<const ParmVarDecl *> unchangedScalars() const;

  const FunctionDecl &Function;
  ASTContext &Context;
  const CompoundStmt *Body;
  Rewriter &Edits;
  unsigned NameCount = 0;
};

struct Respelling {
  const char *Name;
  void (Respeller::*Apply)();
};

} // namespace

constexpr Respelling Respellings[] = {
    {"single-exit", &Respeller::singleExit},
    {"named-results", &Respeller::namedResults},
    {"conditional-to-if", &Respeller::conditionalToIf},
    {"logical-to-if", &Respeller::logicalToIf},
    {"if-to-conditional", &Respeller::ifToConditional},
    {"else-branch", &Respeller::elseBranch},
    {"inverted-condition", &Respeller::invertedCondition},
    {"null-comparison", &Respeller::nullComparison},
    {"const-parameters", &Respeller::constParameters},
    {"reference-parameters", &Respeller::referenceParameters},
};

/// Each node of the type \p T in \p Root, in source order.
template <typename T> static std::vector<const T *> all(const Stmt *Root) {
  std::vector<const T *> Found;
  if (!Root)
    return Found;
  if (const auto *Match = dyn_cast<T>(Root))
    Found.push_back(Match);
  for (const Stmt *Child : Root->children())
    llvm::append_range(Found, all<T>(Child));
  return Found;
}

static bool contains(const Stmt *Outer, const Stmt *Inner) {
  return llvm::is_contained(all<Stmt>(Outer), Inner);
}

static std::vector<const CallExpr *> callsTo(const FunctionDecl &Callee,
                                             const Stmt *Root) {
  std::vector<const CallExpr *> Calls = all<CallExpr>(Root);
  llvm::erase_if(Calls, [&](const CallExpr *Call) {
    return !declaresSameEntity(Call->getDirectCallee(), &Callee);
  });
  return Calls;
}

static const Expr *asWritten(const Expr *Value) {
  return Value ? Value->IgnoreUnlessSpelledInSource() : nullptr;
}

static Statements statementsOf(const Stmt *Branch) {
  if (const auto *Block = dyn_cast_or_null<CompoundStmt>(Branch))
    return {Block->body_begin(), Block->body_end()};
  return Branch ? Statements{Branch} : Statements{};
}

static bool endsInReturn(ArrayRef<const Stmt *> List) {
  return !List.empty() && isa<ReturnStmt>(List.back());
}

static bool isLoop(const Stmt *Node) {
  return isa<ForStmt, CXXForRangeStmt, WhileStmt, DoStmt>(Node);
}

static std::string braced(const std::string &Lines) {
  std::string Text = "{\n";
  for (StringRef Line : llvm::split(StringRef(Lines).rtrim(), '\n'))
    Text += "  " + Line.str() + "\n";
  return Text + "}";
}

CharSourceRange Respeller::rangeOf(const Stmt *Node) const {
  const SourceManager &Sources = Context.getSourceManager();
  return Lexer::getAsCharRange(
      Sources.getExpansionRange(Node->getSourceRange()), Sources,
      Context.getLangOpts());
}

/// Clang's range of most statements stops short of their semicolon.
CharSourceRange Respeller::withSemicolon(const Stmt *Node) const {
  CharSourceRange Range = rangeOf(Node);
  if (*Context.getSourceManager().getCharacterData(Range.getEnd()) == ';')
    Range.setEnd(Range.getEnd().getLocWithOffset(1));
  return Range;
}

std::string Respeller::textOf(CharSourceRange Range) const {
  return Lexer::getSourceText(Range, Context.getSourceManager(),
                              Context.getLangOpts())
      .str();
}

std::string Respeller::lines(ArrayRef<const Stmt *> List) const {
  std::string Text;
  for (const Stmt *Each : List)
    Text += statement(Each) + "\n";
  return Text;
}

std::string Respeller::headOf(const IfStmt *If) const {
  return textOf(
      CharSourceRange::getTokenRange(If->getIfLoc(), If->getRParenLoc()));
}

std::string Respeller::negated(const Expr *Condition) const {
  Condition = asWritten(Condition);
  if (const auto *Not = dyn_cast<UnaryOperator>(Condition);
      Not && Not->getOpcode() == UO_LNot)
    return expression(Not->getSubExpr());
  const auto *Compare = dyn_cast<BinaryOperator>(Condition);
  if (!Compare || !Compare->isComparisonOp() ||
      Compare->getLHS()->getType()->isFloatingType())
    return "!(" + expression(Condition) + ")";
  StringRef Opposite = BinaryOperator::getOpcodeStr(
      BinaryOperator::negateComparisonOp(Compare->getOpcode()));
  return expression(Compare->getLHS()) + " " + Opposite.str() + " " +
         expression(Compare->getRHS());
}

std::string Respeller::declared(QualType Type, StringRef Name) const {
  std::string Text = Name.str();
  Type.getAsStringInternal(Text, Context.getPrintingPolicy());
  return Text;
}

/// The text of \p Whole, with other text for \p Parts, which are in order.
std::string Respeller::substituted(
    CharSourceRange Whole,
    ArrayRef<std::pair<CharSourceRange, std::string>> Parts) const {
  std::string Text;
  for (const auto &[Range, New] : Parts) {
    Text += textOf(CharSourceRange::getCharRange(Whole.getBegin(),
                                                 Range.getBegin())) +
            New;
    Whole.setBegin(Range.getEnd());
  }
  return Text + textOf(Whole);
}

void Respeller::replace(const Stmt *First, const Stmt *Last,
                        const std::string &Text) {
  Edits.ReplaceText(CharSourceRange::getCharRange(rangeOf(First).getBegin(),
                                                  withSemicolon(Last).getEnd()),
                    StringRef(Text).rtrim());
}

void Respeller::replaceBySeveral(const Stmt *Old, const std::string &Text) {
  bool IsInBlock = Context.getParents(*Old)[0].get<CompoundStmt>();
  replace(Old, Old, IsInBlock ? Text : braced(Text));
}

/// `return` moves a local object, so the assignment must too.
std::string Respeller::assignResult(const ReturnStmt *Return) const {
  std::string Value = expression(Return->getRetValue());
  const auto *Name = dyn_cast<DeclRefExpr>(asWritten(Return->getRetValue()));
  if (Name && Name->getDecl()->getType()->isRecordType() &&
      Context.getLangOpts().CPlusPlus)
    Value = "std::move(" + Value + ")";
  return "result = " + Value + ";\n";
}

/// A search sets the constant that follows it first, and breaks to keep
/// another result.
std::optional<std::string>
Respeller::leaveLoop(const Stmt *Loop, ArrayRef<const Stmt *> Rest) const {
  const auto *Default =
      Rest.size() == 1 ? dyn_cast<ReturnStmt>(Rest[0]) : nullptr;
  if (!Default || !Default->getRetValue()->isEvaluatable(Context) ||
      llvm::count_if(all<Stmt>(Loop), isLoop) > 1 ||
      !all<SwitchStmt>(Loop).empty())
    return std::nullopt;
  std::vector<std::pair<CharSourceRange, std::string>> Parts;
  for (const ReturnStmt *Return : all<ReturnStmt>(Loop))
    Parts.emplace_back(withSemicolon(Return),
                       braced(assignResult(Return) + "break;\n"));
  return assignResult(Default) + substituted(withSemicolon(Loop), Parts) + "\n";
}

/// What follows the `if` moves into each branch that does not return.
std::optional<std::string>
Respeller::leaveIf(const IfStmt *If, ArrayRef<const Stmt *> Rest) const {
  auto Branch = [&](const Stmt *Taken) {
    Statements List = statementsOf(Taken);
    llvm::append_range(List, Rest);
    return withoutReturns(List);
  };
  std::optional<std::string> Then = Branch(If->getThen());
  std::optional<std::string> Else = Branch(If->getElse());
  if (!Then || !Else)
    return std::nullopt;
  return headOf(If) + " " + braced(*Then) + " else " + braced(*Else) + "\n";
}

std::optional<std::string>
Respeller::withoutReturns(ArrayRef<const Stmt *> List) const {
  ArrayRef<const Stmt *> Plain = List.take_while(
      [](const Stmt *Each) { return all<ReturnStmt>(Each).empty(); });
  if (Plain.size() == List.size())
    return std::nullopt;
  const Stmt *Leaving = List[Plain.size()];
  ArrayRef<const Stmt *> Rest = List.drop_front(Plain.size() + 1);
  std::optional<std::string> End;
  if (const auto *Return = dyn_cast<ReturnStmt>(Leaving))
    End = assignResult(Return);
  else if (const auto *If = dyn_cast<IfStmt>(Leaving))
    End = leaveIf(If, Rest);
  else if (isLoop(Leaving))
    End = leaveLoop(Leaving, Rest);
  return End ? lines(Plain) + *End : End;
}

void Respeller::singleExit() {
  if (Function.getReturnType()->isVoidType())
    return;
  if (std::optional<std::string> Text = withoutReturns(statementsOf(Body)))
    replace(Body, Body,
            braced(declared(Function.getReturnType(), "result") + ";\n" +
                   *Text + "return result;\n"));
}

/// Whether \p Call may not run ahead of \p Other, a part of its statement.
static bool holdsBack(const Stmt *Other, const CallExpr *Call) {
  bool Encloses = contains(Other, Call);
  if (const auto *Binary = dyn_cast<BinaryOperator>(Other))
    return Encloses ? Binary->isLogicalOp() || Binary->isCommaOp()
                    : Binary->isAssignmentOp();
  if (const auto *Unary = dyn_cast<UnaryOperator>(Other))
    return Unary->isIncrementDecrementOp() && !contains(Call, Unary);
  return Encloses && isa<AbstractConditionalOperator>(Other);
}

/// The recursive calls in \p Whole, if all of them can run ahead of it.
std::vector<const CallExpr *> Respeller::movableCalls(const Stmt *Whole) const {
  std::vector<const CallExpr *> Calls = callsTo(Function, Whole);
  for (const CallExpr *Call : Calls) {
    auto HoldsBack = [&](const Stmt *Other) { return holdsBack(Other, Call); };
    if (callsTo(Function, Call).size() > 1 ||
        llvm::any_of(all<Stmt>(Whole), HoldsBack))
      return {};
  }
  return Calls;
}

/// The declarations of a local for each call, and \p Whole in terms of them.
std::pair<std::string, std::string> Respeller::nameCalls(const Expr *Whole) {
  QualType Type = Function.getReturnType();
  bool Moves = Type->isRecordType() && Context.getLangOpts().CPlusPlus;
  std::string Declarations;
  std::vector<std::pair<CharSourceRange, std::string>> Parts;
  for (const CallExpr *Call : movableCalls(Whole)) {
    std::string Name = "part" + std::to_string(++NameCount);
    Declarations += declared(Type, Name) + " = " + expression(Call) + ";\n";
    bool IsWhole = asWritten(Whole) == Call;
    Parts.emplace_back(rangeOf(Call),
                       Moves && !IsWhole ? "std::move(" + Name + ")" : Name);
  }
  return {Declarations, substituted(rangeOf(Whole), Parts)};
}

/// A call in an arm of `?:` needs a branch in which to get its name.
std::string Respeller::returnNamed(const Expr *Value) {
  if (const auto *Choice = dyn_cast<ConditionalOperator>(asWritten(Value))) {
    std::string Then = returnNamed(Choice->getTrueExpr());
    return "if (" + expression(Choice->getCond()) + ") " + braced(Then) + "\n" +
           returnNamed(Choice->getFalseExpr());
  }
  auto [Declarations, Rest] = nameCalls(Value);
  return Declarations + "return " + Rest + ";\n";
}

/// The statements directly in \p Node, without its conditions.
static Statements nestedStatements(const Stmt *Node) {
  if (const auto *If = dyn_cast<IfStmt>(Node))
    return {If->getThen(), If->getElse()};
  if (const auto *Loop = dyn_cast<CXXForRangeStmt>(Node))
    return {Loop->getBody()};
  if (const auto *Loop = dyn_cast<ForStmt>(Node))
    return {Loop->getBody()};
  if (const auto *Loop = dyn_cast<WhileStmt>(Node))
    return {Loop->getBody()};
  return isa<CompoundStmt>(Node) ? statementsOf(Node) : Statements{};
}

void Respeller::namedResults() {
  if (Function.getReturnType()->isVoidType())
    return;
  for (const Stmt *Outer : all<Stmt>(Body)) {
    for (const Stmt *Each : nestedStatements(Outer)) {
      unsigned NamesBefore = NameCount;
      std::string Text;
      if (const auto *Return = dyn_cast_or_null<ReturnStmt>(Each)) {
        Text = returnNamed(Return->getRetValue());
      } else if (const auto *Value = dyn_cast_or_null<Expr>(Each)) {
        auto [Declarations, Rest] = nameCalls(Value);
        Text = Declarations + Rest + ";\n";
      }
      if (NameCount != NamesBefore)
        replaceBySeveral(Each, Text);
    }
  }
}

void Respeller::conditionalToIf() {
  for (const ReturnStmt *Return : all<ReturnStmt>(Body))
    if (const auto *Choice = dyn_cast_or_null<ConditionalOperator>(
            asWritten(Return->getRetValue())))
      replaceBySeveral(Return,
                       "if (" + expression(Choice->getCond()) + ")\n  return " +
                           expression(Choice->getTrueExpr()) + ";\nreturn " +
                           expression(Choice->getFalseExpr()) + ";");
}

/// The operands of a chain of \p Operator.
static std::vector<const Expr *> operandsOf(const Expr *Chain,
                                            BinaryOperatorKind Operator) {
  const auto *Binary = dyn_cast<BinaryOperator>(asWritten(Chain));
  if (!Binary || Binary->getOpcode() != Operator)
    return {Chain};
  std::vector<const Expr *> Operands = operandsOf(Binary->getLHS(), Operator);
  Operands.push_back(Binary->getRHS());
  return Operands;
}

void Respeller::logicalToIf() {
  if (!Function.getReturnType()->isBooleanType())
    return;
  for (const ReturnStmt *Return : all<ReturnStmt>(Body)) {
    const auto *Chain =
        dyn_cast<BinaryOperator>(asWritten(Return->getRetValue()));
    if (!Chain || !Chain->isLogicalOp())
      continue;
    bool IsAnd = Chain->getOpcode() == BO_LAnd;
    std::string Text;
    for (const Expr *Operand : operandsOf(Chain, Chain->getOpcode()))
      Text += IsAnd ? "if (" + negated(Operand) + ")\n  return false;\n"
                    : "if (" + expression(Operand) + ")\n  return true;\n";
    replaceBySeveral(Return, Text + (IsAnd ? "return true;" : "return false;"));
  }
}

/// An `if` that only ever returns, and has a plain condition.
static const IfStmt *asEarlyReturn(const Stmt *Node) {
  const auto *If = dyn_cast<IfStmt>(Node);
  return If && !If->getElse() && !If->getInit() &&
                 !If->getConditionVariable() &&
                 endsInReturn(statementsOf(If->getThen()))
             ? If
             : nullptr;
}

/// What \p Node returns, if that could be an arm of `?:`.
static const Expr *armOf(const Stmt *Node) {
  const auto *Return = dyn_cast<ReturnStmt>(Node);
  const Expr *Value = Return ? Return->getRetValue() : nullptr;
  if (!Value)
    return nullptr;
  const auto *Made = dyn_cast<CXXConstructExpr>(Value->IgnoreImplicit());
  bool IsBraced = isa<InitListExpr>(Value->IgnoreImplicit()) ||
                  (Made && Made->isListInitialization() &&
                   !isa<CXXTemporaryObjectExpr>(Made));
  return IsBraced ? nullptr : Value;
}

void Respeller::ifToConditional() {
  const Statements List = statementsOf(Body);
  const Expr *Last = armOf(List.back());
  if (!Last)
    return;
  std::string Value = expression(Last);
  const Stmt *First = nullptr;
  for (const Stmt *Each : llvm::reverse(llvm::drop_end(List))) {
    const IfStmt *If = asEarlyReturn(Each);
    const Expr *Arm = If ? armOf(If->getThen()) : nullptr;
    if (!Arm)
      break;
    Value = expression(If->getCond()) + " ? " + expression(Arm) +
            "\n    : " + Value;
    First = If;
  }
  if (First)
    replace(First, List.back(), "return " + Value + ";");
}

/// With the statements that follow it.
std::pair<const IfStmt *, Statements> Respeller::firstEarlyReturn() const {
  const Statements List = statementsOf(Body);
  auto Found = llvm::find_if(List, asEarlyReturn);
  if (Found == List.end() || *Found == List.back())
    return {};
  return {cast<IfStmt>(*Found), {Found + 1, List.end()}};
}

void Respeller::elseBranch() {
  auto [If, Rest] = firstEarlyReturn();
  if (If)
    replace(If, Rest.back(),
            headOf(If) + " " + braced(lines(statementsOf(If->getThen()))) +
                " else " + braced(lines(Rest)));
}

void Respeller::invertedCondition() {
  auto [If, Rest] = firstEarlyReturn();
  if (!If)
    return;
  Statements Then = statementsOf(If->getThen());
  if (!cast<ReturnStmt>(Then.back())->getRetValue())
    Then.pop_back();
  std::string Text =
      "if (" + negated(If->getCond()) + ") " + braced(lines(Rest));
  if (!Then.empty())
    Text += endsInReturn(Rest) ? "\n" + lines(Then)
                               : " else " + braced(lines(Then));
  replace(If, Rest.back(), Text);
}

static bool isPointer(QualType Type) {
  const CXXRecordDecl *Class = Type->getAsCXXRecordDecl();
  return Type->isPointerType() || (Class && Class->isInStdNamespace() &&
                                   Class->getName().ends_with("_ptr"));
}

void Respeller::nullComparison() {
  const char *Test =
      Context.getLangOpts().CPlusPlus ? " == nullptr" : " == NULL";
  for (const UnaryOperator *Not : all<UnaryOperator>(Body))
    if (Not->getOpcode() == UO_LNot &&
        isPointer(asWritten(Not->getSubExpr())->getType()))
      Edits.ReplaceText(rangeOf(Not), expression(Not->getSubExpr()) + Test);
}

/// The parameters that are passed by value, and only ever read.
std::vector<const ParmVarDecl *> Respeller::unchangedScalars() const {
  llvm::DenseMap<const Decl *, int> OtherUses;
  for (const DeclRefExpr *Use : all<DeclRefExpr>(Body))
    ++OtherUses[Use->getDecl()];
  for (const ImplicitCastExpr *Cast : all<ImplicitCastExpr>(Body))
    if (const auto *Use = dyn_cast<DeclRefExpr>(Cast->getSubExpr()))
      OtherUses[Use->getDecl()] -= Cast->getCastKind() == CK_LValueToRValue;
  std::vector<const ParmVarDecl *> Found;
  for (const ParmVarDecl *Each : Function.parameters())
    if (Each->getType()->isScalarType() &&
        !Each->getType().isConstQualified() && OtherUses.lookup(Each) == 0)
      Found.push_back(Each);
  return Found;
}

void Respeller::constParameters() {
  for (const ParmVarDecl *Each : unchangedScalars())
    Edits.InsertTextBefore(Each->getLocation(), "const ");
}

/// A pointer is left alone, as a reference to it would be one to a link that
/// the function may change.
void Respeller::referenceParameters() {
  if (!Context.getLangOpts().CPlusPlus || Function.getPreviousDecl())
    return;
  for (const ParmVarDecl *Each : unchangedScalars())
    if (Each->getType()->isArithmeticType())
      Edits.InsertTextBefore(Each->getLocation(), "const &");
}

static std::vector<const FunctionDecl *>
recursiveFunctions(const DeclContext *Scope) {
  std::vector<const FunctionDecl *> Found;
  for (const Decl *Each : Scope->decls()) {
    if (!Each->getASTContext().getSourceManager().isInMainFile(
            Each->getLocation()))
      continue;
    const auto *Function = dyn_cast<FunctionDecl>(Each);
    if (Function && Function->doesThisDeclarationHaveABody() &&
        !callsTo(*Function, Function->getBody()).empty())
      Found.push_back(Function);
    else if (isa<RecordDecl, NamespaceDecl>(Each))
      llvm::append_range(Found, recursiveFunctions(cast<DeclContext>(Each)));
  }
  return Found;
}

std::vector<std::string> respellingNames() {
  std::vector<std::string> Names;
  for (const Respelling &Each : Respellings)
    Names.emplace_back(Each.Name);
  return Names;
}

std::map<std::string, std::string> respellingsOf(const Sample &Program) {
  // The name of the compiler leads to its built-in headers.
  std::unique_ptr<ASTUnit> AST = tooling::buildASTFromCodeWithArgs(
      Program.Text, {Program.standardFlag(), "-I" + sourcePath("test/cases")},
      Program.Name, Program.clang());
  if (!AST || AST->getDiagnostics().hasErrorOccurred()) {
    ADD_FAILURE() << Program.Name << " does not compile";
    return {};
  }
  SourceManager &Sources = AST->getSourceManager();
  const std::vector<const FunctionDecl *> Functions =
      recursiveFunctions(AST->getASTContext().getTranslationUnitDecl());
  std::map<std::string, std::string> Texts;
  for (const Respelling &Each : Respellings) {
    Rewriter Edits(Sources, AST->getLangOpts());
    for (const FunctionDecl *Function : Functions)
      (Respeller(*Function, Edits).*Each.Apply)();
    if (const auto *Changed =
            Edits.getRewriteBufferFor(Sources.getMainFileID()))
      Texts[Each.Name].assign(Changed->begin(), Changed->end());
  }
  return Texts;
}

} // namespace unrecurse::test
