// tail-call, accumulator and tail-fill: a plain loop in the function's body.
//
//   long gcd(long a, long b) {         long gcd(long a, long b) {
//     if (b == 0)                        while (b != 0) {
//       return a;                          long nextA = b;
//     return gcd(b, a % b);                b = a % b;
//   }                                      a = nextA;
//                                        }
//                                        return a;
//                                      }
//
// Right if nothing of a call is needed once it has made the next one: no
// destructor, no try, nothing that the next call points at, and no work that
// cannot be done first. Such work decides the form: emit/Accumulators.cpp shows
// accumulator, and emit/Holes.cpp tail-fill.
#include "matchers/passes/Planning.h"
#include "matchers/structures/InlinedBuilder.h"
#include "rewriters/edit/Relocation.h"
#include "rewriters/emit/LoopWriter.h"
#include "rewriters/text/Naming.h"

namespace clang::unrecurse {

/// Whether a name that the caller's rewrite has made up hides a global that the
/// builder uses.
static bool hidesGlobalOf(const FunctionEmitter &Inner,
                          const FunctionEmitter &Caller) {
  return llvm::any_of(referencesIn(Inner.F.body()), [&](auto *Ref) {
    return !Ref->getDecl()->getParentFunctionOrMethod() &&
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

/// Inlines the loop of a list builder into its caller's tail-fill loop, so that
/// both fill one chain of holes.
///
///   return append(row->cells, flatten(row->below));
///
/// becomes, in the loop of flatten,
///
///   const Cell *front = row->cells;
///   while (front) {
///     *hole = new Cell{front->head, nullptr};
///     hole = &(*hole)->tail;
///     front = front->tail;
///   }
///
/// Right under the conditions of matchers/tails/FunctionHoles.cpp, if both
/// functions only link nodes that they make, and the builder's text means the
/// same here.
static std::optional<std::string> inlineBuilder(FunctionEmitter &Caller,
                                                const PostCallOp &Chain) {
  std::optional<InlinedBuilder> Builder = findInlinedBuilder(Chain, Caller.P);
  if (!Builder || !bodyAttributesOf(Caller.F.decl(), Caller.RC).empty() ||
      !bodyAttributesOf(Builder->Loop->F.decl(), Caller.RC).empty())
    return std::nullopt;
  // A separate context, so that a failed attempt leaves the caller's fix alone.
  RewriteContext Trial(Caller.RC.TU);
  FunctionEmitter Inner(Trial, *Builder->Loop, Home::Locals);
  auto Parts = findWhileLoop(Inner.P.Steps.front().Ops, Inner);
  const std::string &Hole = Caller.Name.shared("hole");
  if (!Parts || !llvm::hasSingleElement(Parts->Base) ||
      Parts->Base.begin()->Is != Op::Kind::Return || Inner.Name.has(Hole) ||
      hidesNamesOf(Inner.P, Caller.F.decl()) || hidesGlobalOf(Inner, Caller) ||
      !meansTheSameAt(Inner.P, Builder->Call->getBeginLoc(), Trial))
    return std::nullopt;
  Inner.Name.nestIn(Caller.Name, Builder->End);
  Inner.Text.dropMarks();
  std::string Loop =
      LoopWriter(Inner, makeHole(Inner, Hole)).writeWhile(*Parts);
  Caller.Name.endNesting();
  if (!Inner.declareLocals().empty() || !Inner.preamble().empty() ||
      !readsAllParameters(*Builder, Inner) || Trial.Outcome.refused() ||
      !Trial.Macros.empty() || !Trial.Result.Preludes.empty())
    return std::nullopt;
  return Caller.Lang.comment("The loop of " + Inner.F.decl()->getName() + ".") +
         declareParameters(*Builder, Inner, Caller) + Loop;
}

namespace {

/// A loop that stays in its own function, and so can inline a list builder.
class InliningLoopWriter final : public LoopWriter {
public:
  explicit InliningLoopWriter(FunctionEmitter &FE)
      : LoopWriter(FE, deferredWorkOf(FE)) {}

private:
  std::string special(const Op &Defer) override {
    std::optional<std::string> Inlined = inlineBuilder(FE, *Defer.Work);
    Declared |= Inlined.has_value();
    return Inlined ? *Inlined : LoopWriter::special(Defer);
  }
};

} // namespace

bool tryLoop(const Candidate &C, RewriteContext &RC) {
  std::unique_ptr<Plan> P = planLoop(*C.Cycle, RC.Outcome);
  if (!P || RC.Outcome.refused())
    return P != nullptr;
  FunctionEmitter FE(RC, *P, Home::Locals);
  FE.renameAliasedParameters();
  std::string Body = InliningLoopWriter(FE).body();
  std::string Locals = FE.declareLocals();
  FE.dropConstFromParameters();
  FE.replaceBody(FE.preamble() + Locals + FE.silenceUnused() + Body);
  RC.Result.Shape = P->Tails.form();
  RC.Result.Memory = "no extra memory";
  return true;
}

} // namespace clang::unrecurse
