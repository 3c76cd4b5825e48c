// Inlines the loop of a list builder into its caller's tail-fill loop, so that
// both fill one chain of holes.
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
// Right under the conditions of matchers/tails/FunctionHoles.h, if both
// functions only link nodes that they make, and the builder's text means the
// same here.
#include "rewriters/forms/loops/InlinedBuilder.h"
#include "matchers/structures/InlinedBuilder.h"
#include "rewriters/edit/Relocation.h"
#include "rewriters/emit/LoopWriter.h"

namespace clang::unrecurse {
namespace {

class BuilderLoopWriter final : public LoopWriter {
public:
  BuilderLoopWriter(FunctionEmitter &FE, const std::string &Hole)
      : LoopWriter(FE, makeHole(FE, Hole)) {}

  using LoopWriter::writeWhile;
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
             Caller.Print.expression(Builder.Call->getArg(Index)) + ";\n";
  }
  return Lines;
}

static bool readsAllParameters(const InlinedBuilder &Builder,
                               FunctionEmitter &Inner) {
  return llvm::all_of(Inner.F.decl()->parameters(), [&](const VarDecl *Each) {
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
  // A separate context, so that a failed attempt leaves the caller's fix alone.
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
  std::string Loop = BuilderLoopWriter(Inner, Hole).writeWhile(*Parts);
  Caller.Name.endNesting();
  if (!Inner.declareLocals().empty() || !Inner.preamble().empty() ||
      !readsAllParameters(*Builder, Inner) || Trial.Outcome.refused() ||
      !Trial.Macros.empty() || !Trial.Result.Preludes.empty())
    return std::nullopt;
  return Caller.Lang.comment("The loop of " + Inner.F.decl()->getName() + ".") +
         declareParameters(*Builder, Inner, Caller) + Loop;
}

} // namespace clang::unrecurse
