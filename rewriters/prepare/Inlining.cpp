// Inlines a lambda into the function that it is on a cycle with, so that the
// function calls itself.
//
//   std::any_of(b, e, [&](Node *n) { return f(n); })
//
//   ({ bool found = false;
//      for (auto it = b, end = e; it != end; ++it) {
//        Node *n = *it;
//        if (f(n)) { found = true; goto done; }
//      }
//      done:; found; })
//
// The statement expression and its jumps never reach the output: they hold a
// recursive call, and so are lowered to steps. Right if the lambda is only
// called, and what it captures by copy never changes.
#include "matchers/function/BodyText.h"
#include "matchers/legality/LambdaUses.h"
#include "rewriters/prepare/Prepare.h"
#include "rewriters/text/Naming.h"
#include "rewriters/text/TypeNames.h"

namespace clang::unrecurse {

namespace {

class Inliner {
public:
  Inliner(const InlinableLambda &Found, RewriteContext &RC,
          llvm::StringSet<> &Taken)
      : Found(Found), RC(RC), Owner(Found.Owner, RC.TU.TheUnit), Text(Owner),
        Taken(Taken), Operator(Found.Lambda->getCallOperator()),
        Body(cast<CompoundStmt>(Operator->getBody())) {
    for (auto [Index, Word] : llvm::enumerate(Text.words()))
      if (!Text.isQualified(Index))
        Taken.insert(Word.Text);
    for (const ParmVarDecl *Parameter : Found.Owner->parameters())
      Taken.insert(nameOf(Parameter));
  }

  void addEdits(std::vector<Edit> &Edits) {
    auto Add = [&](Span At, const std::string &New) {
      Edits.push_back(
          RC.editAt(Text.locationOf(At.Begin), At.End - At.Begin, New));
    };
    if (Found.Declaration)
      Add(Text.extentOf(Found.Declaration), "");
    for (const LambdaUse &Use : Found.Uses)
      Add(Text.extentOf(Use.Call->getSourceRange()), written(Use));
  }

private:
  std::string fresh(StringRef Hint) {
    auto Take = [&](StringRef Name) { return Taken.insert(Name).second; };
    return firstFreeName(Hint, Take);
  }

  std::string textOf(const auto *Node) const {
    return textOf(Node->getSourceRange());
  }
  std::string textOf(SourceRange Range) const {
    Span At = Text.extentOf(Range);
    return Text.buffer().slice(At.Begin, At.End).str();
  }

  /// The body, with \p Leave in place of each return.
  std::string
  body(llvm::function_ref<std::string(const std::string &, bool)> Leave) const {
    Span Whole = Text.extentOf(Body->getSourceRange());
    std::string Result;
    for (const ReturnStmt *Return : Found.Returns) {
      Span At = Text.extentOf(Return);
      const Expr *Given = Return->getRetValue();
      std::string Statements =
          Leave(Given ? textOf(Given) : "", Return == Body->body_back());
      if (StringRef(Statements).count(';') != 1)
        Statements = "{ " + Statements + " }";
      Result += Text.buffer().slice(Whole.Begin, At.Begin).str() + Statements;
      Whole.Begin = At.End;
    }
    return Result + Text.buffer().slice(Whole.Begin, Whole.End).str();
  }

  std::string parameter(unsigned Index, const std::string &Given) {
    const ParmVarDecl *Parameter = Operator->getParamDecl(Index);
    // Another configuration may add a use of it, or lack the only one.
    bool UseMayVary = !nameOf(Parameter).empty() &&
                      Owner.variants().anyIn(Text.extentOf(Body));
    if (!Parameter->isReferenced() && !UseMayVary)
      return "(void)(" + Given + ");\n";
    return textOf(Parameter->DeclaratorDecl::getSourceRange()) + " = " + Given +
           ";\n" +
           (UseMayVary ? "(void)" + nameOf(Parameter).str() + ";\n" : "");
  }

  std::string parameters(const LambdaUse &Use) {
    auto IsParameter = [&](const BodyText::Word &Word) {
      return hasParameterNamed(Operator, Word.Text);
    };
    std::string Before;
    std::string Lines;
    for (auto [Index, Argument] : llvm::enumerate(Use.Arguments)) {
      std::string Given = textOf(Argument);
      if (llvm::any_of(Text.wordsIn(Text.extentOf(Argument->getSourceRange())),
                       IsParameter)) {
        const ParmVarDecl *Parameter = Operator->getParamDecl(Index);
        std::string Name = fresh(nameOf(Parameter).str() + "Argument");
        Before += (Parameter->getType()->isScalarType() ? "auto " : "auto &&") +
                  Name + " = " + Given + ";\n";
        Given = Name;
        if (!bare(Argument)->isLValue() &&
            !Parameter->getType()->isScalarType())
          Given = RC.Lang.cast("decltype(" + Name + ")", Name);
      }
      Lines += parameter(Index, Given);
    }
    return Before + "{\n" + Lines;
  }

  std::string call(const LambdaUse &Use, const std::string &Done) {
    QualType Result = Operator->getReturnType();
    std::string Value = Result->isVoidType() ? "" : fresh("value");
    std::string Inner = body([&](const std::string &Given, bool Last) {
      std::string Store = (Value.empty() ? "" : Value + " = ") + Given + "; ";
      return (Given.empty() ? "" : Store) + (Last ? "" : "goto " + Done + ";");
    });
    TypeNames Types(Owner, RC.TU.layoutOf(Text.file()), RC.Lang);
    std::string Start;
    if (!Value.empty())
      Start =
          Types.spell(Result.getUnqualifiedType(), Value).value_or("") + ";\n";
    return Start + parameters(Use) + Inner + "\n}\n" + Done + ":;\n" +
           (Value.empty() ? "" : Value + ";\n");
  }

  std::string algorithm(const LambdaUse &Use, const std::string &Done) {
    bool Each = Use.Algorithm == "for_each";
    bool Any = Use.Algorithm == "any_of";
    std::string At = fresh("it");
    std::string End = fresh("end");
    std::string Next = fresh("next");
    std::string Value = Each ? "" : fresh(Use.Algorithm.drop_back(3));
    std::string Inner = body([&](const std::string &Given, bool Last) {
      std::string Decide = Given.empty() ? "" : "(void)(" + Given + "); ";
      // Avoids -Wint-in-bool-context where the result is a product.
      QualType T = Operator->getReturnType();
      bool IsNumber = T->isArithmeticType() && !T->isBooleanType();
      std::string Truth = IsNumber ? "(" + Given + ") != 0" : Given;
      if (!Each)
        Decide = "if (" +
                 (Use.Algorithm == "all_of" ? "!(" + Truth + ")" : Truth) +
                 ") { " + Value + (Any ? " = true" : " = false") + "; goto " +
                 Done + "; } ";
      return Decide + (Last ? "" : "goto " + Next + ";");
    });
    std::string Start = "bool " + Value + (Any ? " = false;\n" : " = true;\n");
    return (Each ? "" : Start) + "for (auto " + At + " = " +
           textOf(Use.Arguments[0]) + ", " + End + " = " +
           textOf(Use.Arguments[1]) + "; " + At + " != " + End + "; ++" + At +
           ") {\n{\n" + parameter(0, "*" + At) + Inner + "\n}\n" + Next +
           ":;\n}\n" + Done + ":;\n" + (Each ? "" : Value + ";\n");
  }

  std::string written(const LambdaUse &Use) {
    std::string Captures;
    for (const LambdaCapture &Capture : Found.Lambda->explicit_captures())
      if (Found.Lambda->isInitCapture(&Capture)) {
        const auto *Var = cast<VarDecl>(Capture.getCapturedVar());
        Captures +=
            (Capture.getCaptureKind() == LCK_ByRef ? "auto &" : "auto ") +
            Var->getName().str() + " = " + textOf(Var->getInit()) + ";\n";
      }
    std::string Done = fresh("done");
    return "__extension__({\n" + Captures +
           (Use.Algorithm.empty() ? call(Use, Done) : algorithm(Use, Done)) +
           "})";
  }

  const InlinableLambda &Found;
  RewriteContext &RC;
  Function Owner;
  BodyText Text;
  llvm::StringSet<> &Taken;
  const CXXMethodDecl *Operator;
  const CompoundStmt *Body;
};

} // namespace

static bool overlap(std::vector<Edit> Edits) {
  llvm::sort(Edits, [](const Edit &A, const Edit &B) {
    return std::tie(A.File, A.Offset) < std::tie(B.File, B.Offset);
  });
  return std::ranges::adjacent_find(Edits, [](const Edit &A, const Edit &B) {
           return A.File == B.File && A.Offset + A.Length > B.Offset;
         }) != Edits.end();
}

bool prepareLambdas(const Group &G, RewriteContext &RC) {
  llvm::StringSet<> Taken;
  for (const InlinableLambda &Each : findInlinableLambdas(G, RC.TU.TheUnit)) {
    std::vector<Edit> Edits = RC.Preparation;
    Inliner(Each, RC, Taken).addEdits(Edits);
    if (overlap(Edits))
      continue;
    RC.Preparation = std::move(Edits);
    RC.note(Each.Lambda->getBeginLoc(),
            "this lambda is written out where it is used");
    RC.Outcome.refuse(
        Each.Lambda->getBeginLoc(),
        "the cycle runs through a lambda that cannot be written out");
  }
  return !RC.Preparation.empty();
}

} // namespace clang::unrecurse
