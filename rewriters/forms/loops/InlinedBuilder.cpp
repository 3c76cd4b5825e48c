// Two loops that fill one chain of holes.
//
//   return append(row->cells, flatten(row->below));
//
// becomes, in the loop of flatten,
//
//   const Cell *front = row->cells;
//   while (front) {
//     *hole = new Cell{front->head, nullptr};
//     hole = &(*hole)->tail;
//     front = front->tail;
//   }
//
// Right under the conditions of tails/FunctionHoles.h, if both functions only
// link nodes that they make, and the builder's words mean the same here.
#include "rewriters/forms/loops/InlinedBuilder.h"
#include "matchers/structures/InlinedBuilder.h"
#include "rewriters/edit/Attributes.h"
#include "rewriters/edit/Relocation.h"
#include "rewriters/emit/LoopWriter.h"

namespace clang::unrecurse {
namespace {

class TurnWriter final : public LoopWriter {
public:
  TurnWriter(FunctionEmitter &FE, const std::string &Hole)
      : LoopWriter(FE, makeHole(FE, Hole)) {}

  /// The loop, without what the builder does at the end of its list.
  std::string loop(const WhileLoop &Parts) {
    std::string Head = Parts.head(FE);
    return Style.block(Head, write(Parts.Turn, true).Lines);
  }
};

} // namespace

static bool onlyReturns(llvm::iterator_range<Block::const_iterator> Ops) {
  return llvm::hasSingleElement(Ops) && Ops.begin()->Is == Op::Kind::Return;
}

/// Whether a name that the caller's rewrite has made up hides a global that the
/// builder uses.
static bool hidesGlobalOf(const FunctionEmitter &Inner,
                          const FunctionEmitter &Caller) {
  return findNode(Inner.F.body(), [&](const Stmt *S) {
    const auto *Ref = dyn_cast<DeclRefExpr>(S);
    return Ref && !Ref->getDecl()->getParentFunctionOrMethod() &&
           Caller.Name.has(nameOf(Ref->getDecl())) &&
           !mentions(Caller.F.body(), Ref->getDecl());
  });
}

static std::string declareParameters(const InlinedBuilder &Builder,
                                     FunctionEmitter &Inner,
                                     FunctionEmitter &Caller) {
  std::string Lines;
  for (const ParmVarDecl *Each : Inner.F.decl()->parameters()) {
    unsigned Index = Each->getFunctionScopeIndex();
    const Variable &V = Inner.P.parameter(Index);
    if (Each == Builder.End)
      continue;
    Caller.Name.reserve(Inner.Name.of(V));
    Lines += Inner.Declare.object(V, Inner.Name.of(V)) + " = " +
             Caller.Print.value(Value::of(Builder.Call->getArg(Index))) + ";\n";
  }
  return Lines;
}

static bool readsAllParameters(const InlinedBuilder &Builder,
                               FunctionEmitter &Inner) {
  return llvm::all_of(Inner.F.decl()->parameters(),
                      [&](const ParmVarDecl *Each) {
                        return Each == Builder.End ||
                               Inner.Print.isRead(*Inner.P.variableFor(Each));
                      });
}

std::optional<std::string> inlineBuilder(FunctionEmitter &Caller,
                                         const PostCallOp &Chain) {
  std::optional<InlinedBuilder> Builder = findInlinedBuilder(Chain, Caller.P);
  if (!Builder || !bodyAttributesOf(Caller.F.decl(), Caller.RC).empty() ||
      !bodyAttributesOf(Builder->Loop->F.decl(), Caller.RC).empty())
    return std::nullopt;
  // What the builder's text may need is no reason to change the caller's fix.
  RewriteContext Trial(Caller.RC.TU);
  FunctionEmitter Inner(Trial, *Builder->Loop, Home::Locals);
  std::optional<WhileLoop> Parts =
      findWhileLoop(Inner.P.Steps.front().Ops, Inner);
  const std::string &Hole = holeName(Caller);
  if (!Parts || !onlyReturns(Parts->Base) || Inner.Name.has(Hole) ||
      hidesNamesOf(Inner.P, Caller.F.decl()) || hidesGlobalOf(Inner, Caller) ||
      !meansTheSameAt(Inner.P, Builder->Call->getBeginLoc(), Trial))
    return std::nullopt;
  Inner.Name.nestIn(Caller.Name, Builder->End);
  Inner.Text.dropMarks();
  std::string Loop = TurnWriter(Inner, Hole).loop(*Parts);
  Caller.Name.endNesting();
  if (!Inner.declareLocals().empty() || !Inner.preamble().empty() ||
      !readsAllParameters(*Builder, Inner) || Trial.Outcome.refused() ||
      !Trial.Macros.empty() || !Trial.Result.Preludes.empty())
    return std::nullopt;
  return Caller.comment("The loop of " + Inner.F.decl()->getName() + ".") +
         declareParameters(*Builder, Inner, Caller) + Loop;
}

} // namespace clang::unrecurse
