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
// Right under the conditions of structures/Release.h.
#include "matchers/structures/FreeFunction.h"
#include "rewriters/emit/FunctionEmitter.h"

namespace clang::unrecurse {
namespace {

class FreeFunctionWriter {
public:
  FreeFunctionWriter(FunctionEmitter &FE, const FreeFunction &Frees)
      : FE(FE), Frees(Frees), Node(Frees.Node->getName()),
        Last("->" + Frees.Links.back()->getName().str()) {}

  void run() {
    std::string Turn = freeOne();
    if (Frees.Links.size() > 1)
      Turn = FE.Style.block("", Turn);
    for (const FieldDecl *Link : llvm::drop_begin(llvm::reverse(Frees.Links)))
      Turn = rotateOr("->" + Link->getName().str(), Turn);
    std::string Lines = FE.Text.markFor(FE.F.body()->body_front());
    if (Frees.SkipsRootSiblings)
      Lines += FE.Style.clause("if (" + Node + ")",
                               Node + Last + " = " + FE.null() + ";\n");
    FE.replaceBody(Lines + FE.Style.block("while (" + Node + ")", Turn));
  }

private:
  /// The user's own variables of this kind are gone, and so their names free.
  std::string declare(StringRef Hint, const std::string &Value,
                      std::string &Name) {
    bool Used =
        Hint == Node || llvm::any_of(Frees.Disposal, [&](const Stmt *S) {
          ArrayRef<BodyText::Word> Words =
              FE.P.Text.wordsIn(FE.P.Text.extentOf(S));
          return llvm::any_of(Words, [&](const BodyText::Word &Each) {
            return Each.Text == Hint;
          });
        });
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
        FE.comment("Rotate, so that the child is freed first.") +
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
  /// Leads along the link that all others are rotated into.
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
  if (!Whole.Text.directives().empty() ||
      !llvm::all_of(Frees->Disposal, [&](const Stmt *S) {
        return FE.Text.exactly(S).has_value();
      }))
    return false;
  FreeFunctionWriter(FE, *Frees).run();
  RC.Result.Memory = "no extra memory";
  return true;
}

} // namespace clang::unrecurse
