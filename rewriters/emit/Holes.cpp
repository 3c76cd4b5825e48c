// The deferred work of the form tail-fill: a node is made before the call, and
// the next iteration fills the hole in it.
//
//   if (!c)                              Cell *result = nullptr;
//     return nullptr;                    Cell **hole = &result;
//   return new Cell{c->head,             while (c) {
//                   copy(c->tail)};        *hole = new Cell{c->head, nullptr};
//                                          hole = &(*hole)->tail;
//                                          c = c->tail;
//                                        }
//                                        *hole = nullptr;
//                                        return result;
//
// Right under the conditions of Holes.cpp, FunctionHoles.cpp and Links.cpp in
// matchers/tails/.
#include "matchers/ast/Types.h"
#include "rewriters/emit/LoopWriter.h"

namespace clang::unrecurse {

bool movesNode(const PostCallOp &Work) {
  return stdClassName(Work.Link->getType()) == "unique_ptr";
}

namespace {

class Hole final : public DeferredWork {
public:
  Hole(FunctionEmitter &FE, std::string Name)
      : DeferredWork(FE), Result(FE.Name.shared("result")),
        Name(std::move(Name)), Seen(FE.F.instances().back()->getReturnType()) {}

  SmallVector<State, 2> state() override {
    return {{FE.Declare.likeResult("*" + Name), Name, "&" + Result}};
  }

  std::string builtResult() const override { return Result; }

  std::string surround(const std::string &Loop) override {
    const Variable &Like = FE.Declare.result();
    std::string Start = FE.Declare.object(Like, Result) +
                        (Seen->isPointerType() ? " = " + FE.Lang.null() : "") +
                        ";\n" + (InHelper ? "" : DeferredWork::surround(""));
    if (!FE.P.Tails.FreesOnThrow)
      return Start + Loop;
    return Start + FE.Style.chain(
                       FE.Style.block("try", Loop),
                       FE.Style.block("catch (...)", freeNodes() + "throw;\n"));
  }

  std::string step(const PostCallOp &Work) override {
    std::string Link = Work.Link->getName().str();
    if (Work.Is == PostCallOp::Kind::Fill) {
      std::string Advance = Name + " = " +
                            FE.Print.addressOfLink("(*" + Name + ")", Work) +
                            ";\n";
      return "*" + Name + " = " + nodeWithoutRest(FE, Work.Whole, Work) +
             ";\n" +
             (Work.IsChain ? FE.Style.clause("while (*" + Name + ")", Advance)
                           : Advance);
    }
    std::string Node = FE.Print.expression(Work.Operand, Binding::Postfix);
    if (movesNode(Work))
      return "*" + Name + " = " + FE.moved(Node) + ";\n" + Name + " = &(*" +
             Name + ")->" + Link + ";\n";
    return "*" + Name + " = " + Node + ";\n" + Name + " = &" + Node + "->" +
           Link + ";\n";
  }

  std::string finish(const Value &, LazyText Text) override {
    return "*" + Name + " = " + Text() + ";\n" + returnBuilt();
  }

private:
  /// Frees the nodes made so far, one by one.
  std::string freeNodes() {
    const PostCallOp &Work = *FE.P.Tails.firstWork();
    std::string Next = Result + "->" + Work.Link->getName().str();
    if (!Seen->isPointerType())
      return FE.Style.clause(
          "while (" + Result + ")",
          Result + " = " + (movesNode(Work) ? FE.moved(Next) : Next) + ";\n");
    std::string Rest = FE.Name.fresh("rest");
    return FE.Style.block("while (" + Result + ")",
                          FE.Declare.likeResult(Rest) + " = " + Next +
                              ";\ndelete " + Result + ";\n" + Result + " = " +
                              Rest + ";\n");
  }

  std::string Result, Name;
  /// The result type in one instantiation.
  QualType Seen;
};

} // namespace

std::unique_ptr<DeferredWork> makeHole(FunctionEmitter &FE, std::string Name) {
  return std::make_unique<Hole>(FE, std::move(Name));
}

} // namespace clang::unrecurse
