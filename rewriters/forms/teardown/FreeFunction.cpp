// teardown, for a function that only frees: rotations turn the tree into a list
// as it goes.
//
//   if (!t)               while (t) {
//     return;               if (t->left) {
//   release(t->left);         Tree *child = t->left;
//   release(t->right);        t->left = child->right;
//   free(t);                  child->right = t;
//                             t = child;
//                           } else {
//                             Tree *next = t->right;
//                             free(t);
//                             t = next;
//                           }
//                         }
//
// Right under the conditions of matchers/structures/FreeFunction.h.
#include "matchers/structures/FreeFunction.h"
#include "matchers/preprocessor/Preprocessing.h"
#include "rewriters/emit/FunctionEmitter.h"

namespace clang::unrecurse {
namespace {

class FreeFunctionWriter {
public:
  FreeFunctionWriter(FunctionEmitter &FE, const FreeFunction &Frees)
      : FE(FE), Frees(Frees), Node(Frees.Node->getName()),
        Last("->" + Frees.Links.back()->getName().str()) {}

  void run() {
    std::string Iteration = freeOne();
    if (Frees.Links.size() > 1)
      Iteration = FE.Style.block("", Iteration);
    for (const FieldDecl *Link : llvm::drop_begin(llvm::reverse(Frees.Links)))
      Iteration = rotateOr("->" + Link->getName().str(), Iteration);
    std::string Lines = FE.Text.markFor(FE.F.body()->body_front());
    if (Frees.SkipsRootSiblings)
      Lines += FE.Style.clause("if (" + Node + ")",
                               Node + Last + " = " + FE.Lang.null() + ";\n");
    FE.replaceBody(Lines + FE.Style.block("while (" + Node + ")", Iteration));
  }

private:
  /// Declares a pointer to a node, and sets \p Name. It reuses the name \p Hint
  /// of a variable of the user's that the rewrite drops.
  std::string declare(StringRef Hint, const std::string &Value,
                      std::string &Name) {
    bool Used = Hint == Node;
    for (const Stmt *S : Frees.Disposal)
      Used |= hasWord(FE.P.Text.wordsIn(FE.P.Text.extentOf(S)), Hint);
    bool Own = findNode(FE.F.body(), [&](const Stmt *S) {
      return isa<DeclRefExpr>(S) && nameOf(variableOf(cast<Expr>(S))) == Hint;
    });
    Name = Own && !Used ? Hint.str() : FE.Name.shared(Hint);
    return FE.Types.spell(Frees.Node->getType(), Name, Frees.Node)
               .value_or("") +
           " = " + Value + ";\n";
  }

  std::string freeOne() {
    std::string Next;
    std::string Lines = declare("next", Node + Last, Next);
    for (const Stmt *S : Frees.Disposal)
      Lines +=
          FE.Text.markFor(S) +
          FE.Text.copy(FE.Text.withTrailingComment(FE.P.Text.extentOf(S))) +
          "\n";
    return Lines + Node + " = " + Next + ";\n";
  }

  std::string rotateOr(const std::string &Link, const std::string &Otherwise) {
    std::string Child;
    std::string Lines =
        FE.Lang.comment("Rotate, so that the child is freed first.") +
        declare("child", Node + Link, Child);
    Lines += Node + Link + " = " + Child + Last + ";\n" + Child + Last + " = " +
             Node + ";\n" + Node + " = " + Child + ";\n";
    bool OwnLine =
        FE.Style.BraceOnOwnLine && StringRef(Otherwise).starts_with("{");
    return FE.Style.chain(FE.Style.block("if (" + Node + Link + ")", Lines),
                          (OwnLine ? "else\n" : "else ") + Otherwise);
  }

  FunctionEmitter &FE;
  const FreeFunction &Frees;
  std::string Node;
  /// `->link`, for the link that all others are rotated into.
  std::string Last;
};

} // namespace

bool tryFreeFunction(const Candidate &C, RewriteContext &RC) {
  const Function &F = C.function();
  std::optional<FreeFunction> Frees = matchFreeFunction(F);
  if (!Frees)
    return false;
  Plan Whole(F, Runner::Own);
  FunctionEmitter FE(RC, Whole, Home::Locals);
  auto IsInMacro = [&](const Stmt *S) { return !FE.Text.exactly(S); };
  if (!Whole.Text.directives().empty() ||
      llvm::any_of(Frees->Disposal, IsInMacro))
    return false;
  FreeFunctionWriter(FE, *Frees).run();
  RC.Result.Memory = "no extra memory";
  return true;
}

} // namespace clang::unrecurse
