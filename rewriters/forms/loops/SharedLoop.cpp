// tail-call, for a group: one loop below its last function has all the bodies.
//
//   bool isEven(unsigned n) { return n == 0 || isOdd(n - 1); }
//   bool isOdd(unsigned n) { return n != 0 && isEven(n - 1); }
//
// becomes
//
//   bool isEven(unsigned n) { return runIsOdd(n, IsOddState::IsEven); }
//   bool isOdd(unsigned n) { return runIsOdd(n, IsOddState::IsOdd); }
//
//   static bool runIsOdd(unsigned n, IsOddState state) {
//     for (;;) {
//       switch (state) {
//       case IsOddState::IsEven:
//         if (n == 0)
//           return true;
//         --n;
//         state = IsOddState::IsOdd;
//         continue;
//       ...
//
// Right if all calls are tail calls, under the conditions of
// matchers/tails/MutualTails.h and edit/Relocation.h.
#include "matchers/lowering/NameHints.h"
#include "matchers/passes/Planning.h"
#include "matchers/tails/MutualTails.h"
#include "rewriters/edit/Relocation.h"
#include "rewriters/emit/LoopWriter.h"
#include "rewriters/emit/OutlinedHelpers.h"
#include "rewriters/text/Naming.h"

namespace clang::unrecurse {
namespace {

/// The names that the cases of the loop have in common.
struct States {
  std::string Variable, Depth;
  std::map<const Function *, std::string> Of;
};

class CaseWriter final : public LoopWriter {
public:
  CaseWriter(FunctionEmitter &FE, const States &Named)
      : LoopWriter(FE, nullptr), Named(Named) {
    Depth = Named.Depth;
  }

  std::string run() {
    Written Body = writeStep(P.Steps.front().Ops);
    if (completes(P.Steps.front().Ops))
      Body.Lines += "break;\n";
    std::string Locals = FE.declareLocals();
    Locals = FE.preamble() + Locals;
    auto [Lines, Comments] = FE.Text.placeComments(Locals + Body.Lines);
    return underLabel("case " + Named.Of.at(&FE.F) + ":",
                      {Lines + Comments, Body.Declares || !Locals.empty()});
  }

private:
  std::string call(const Op &Call) override {
    std::string Lines = advance(Call);
    if (Call.Site->Callee != &FE.F)
      Lines += Named.Variable + " = " + Named.Of.at(Call.Site->Callee) + ";\n";
    return Lines + nextIteration();
  }

  const States &Named;
};

class SharedLoopWriter {
public:
  SharedLoopWriter(const Recursion &Cycle, RewriteContext &RC,
                   ArrayRef<const ParmVarDecl *> Shared)
      : Cycle(Cycle), RC(RC), Shared(Shared), Loop(RC, Cycle, "run") {}

  /// Returns whether every function can be a case.
  bool plan() {
    BodyAttributes Common =
        bodyAttributesOf(Cycle.functions().back().decl(), RC);
    for (const Function &F : Cycle.functions()) {
      if (!Common.Obstacle.empty() || bodyAttributesOf(F.decl(), RC) != Common)
        return false;
      Verdict Outcome;
      std::unique_ptr<Plan> P = planMutualTails(F, Cycle, Outcome);
      if (!P || Outcome.refused() ||
          !meansTheSameAt(*P, Cycle.functions().back().body()->getEndLoc(), RC))
        return false;
      Plan &Own = *Plans.emplace_back(std::move(P));
      FunctionEmitter &FE = Emitters.emplace_back(RC, Own, Home::Locals);
      for (const ParmVarDecl *Each : Shared) {
        if (hasParameterNamed(F.decl(), Each->getName()))
          continue;
        if (FE.Name.has(Each->getName()))
          return false;
        FE.Name.reserve(Each->getName());
        Own.Vars.push_back(
            {Origin::Parameter, StorageKind::Value, Each, Each->getType()});
      }
    }
    return true;
  }

  void write() {
    FunctionEmitter &Last = Emitters.back();
    OutlinedHelpers::Signature Sig{
        Last.Declare.resultType(),
        [&](const FunctionDecl *) { return addedParameters(); }, std::nullopt,
        declareStates()};
    std::string Cases;
    for (FunctionEmitter &FE : Emitters)
      Cases += CaseWriter(FE, Named).run();
    std::string Body =
        Named.Depth.empty() ? "" : depthCounter(Named.Depth) + " = 0;\n";
    std::string Switch = Last.switchOver(Named.Variable, Cases,
                                         "case " + Named.Of.at(&Last.F) + ":");
    Body += silenceUnused() + Last.Style.block("for (;;)", Switch);
    // Inside its class, the loop needs no declaration but its own.
    bool InClass = Last.F.decl()->getLexicalDeclContext()->isRecord() &&
                   Last.F.decl()->isFirstDecl();
    Loop.declare(Last, Sig, &Cycle.functions().front());
    std::string Below =
        (InClass ? Sig.Before : "") +
        Last.Style.function(Loop.head(Last, Last.F.decl(), Sig), Body);
    for (FunctionEmitter &FE : Emitters) {
      Loop.markIfUnused(FE);
      FE.replaceBody(wrapperBody(FE), &FE == &Last ? Below : "");
    }
  }

private:
  std::string freshInAll(const std::string &Hint) {
    std::string Name = firstFreeName(Hint, [&](StringRef Each) {
      return llvm::all_of(Emitters,
                          [&](auto &FE) { return FE.Name.isFree(Each); });
    });
    for (FunctionEmitter &FE : Emitters)
      FE.Name.reserve(Name);
    return Name;
  }

  std::string declareStates() {
    FunctionEmitter &Last = Emitters.back();
    Named.Variable = freshInAll("state");
    if (RC.TU.TheUnit.LimitsDepth)
      Named.Depth = freshInAll("depth");
    StringRef Stem = Last.F.decl()->getName();
    std::string Tag = RC.Lang.prefersSnakeCase() ? Stem.str() + "_state"
                                                 : upperCamel(Stem) + "State";
    Type = RC.Lang.tagType("enum", RC.TU.unusedName(Tag));
    std::vector<std::string> All;
    for (const Function &F : Cycle.functions()) {
      StringRef Own = F.decl()->getName();
      std::string Hint = RC.Lang.hasScopedEnums()
                             ? upperCamel(Own)
                             : RC.TU.unusedName("IN_" + Own.upper());
      std::string Name = firstFreeName(Hint, [&](StringRef Each) {
        return !llvm::is_contained(All, Each) &&
               !RC.TU.PP.getIdentifierInfo(Each)->hadMacroDefinition();
      });
      All.push_back(Name);
      Named.Of[&F] = RC.Lang.enumerator(Type, Name);
    }
    return Last.Style.list(RC.Lang.enumHead(Type), All, ",", ";");
  }

  std::vector<std::string> addedParameters() {
    FunctionEmitter &Last = Emitters.back();
    std::vector<std::string> Added;
    for (const ParmVarDecl *Each :
         Shared.drop_front(Last.F.decl()->getNumParams()))
      Added.push_back(
          Last.Declare.object(variableFor(Last, Each), Each->getName()));
    Added.push_back(Type + " " + Named.Variable);
    return Added;
  }

  static const Variable &variableFor(FunctionEmitter &FE,
                                     const ParmVarDecl *Parameter) {
    return *llvm::find_if(FE.P.Vars, [&](const Variable &V) {
      return V.From == Origin::Parameter && nameOf(V.Decl) == nameOf(Parameter);
    });
  }

  std::string silenceUnused() {
    std::string Lines;
    for (const ParmVarDecl *Each : Shared)
      if (llvm::none_of(Emitters, [&](FunctionEmitter &FE) {
            return FE.Print.isRead(variableFor(FE, Each));
          }))
        Lines += "(void)" + Each->getName().str() + ";\n";
    return Lines;
  }

  /// The argument for a shared parameter that the function of \p FE lacks.
  static std::string filler(FunctionEmitter &FE, const ParmVarDecl *Parameter) {
    const Variable &V = variableFor(FE, Parameter);
    std::string Zero = FE.Declare.zero(V);
    return Zero == "{0}" ? "(" + FE.Declare.object(V) + ")" + Zero : Zero;
  }

  std::string wrapperBody(FunctionEmitter &FE) {
    std::string Arguments;
    for (const ParmVarDecl *Each : Shared) {
      bool IsOwn = hasParameterNamed(FE.F.decl(), Each->getName());
      Arguments += (IsOwn ? Each->getName().str() : filler(FE, Each)) + ", ";
    }
    return (FE.F.decl()->getReturnType()->isVoidType() ? "" : "return ") +
           Loop.nameOf(Emitters.back().F) + "(" + Arguments +
           Named.Of.at(&FE.F) + ");\n";
  }

  const Recursion &Cycle;
  RewriteContext &RC;
  ArrayRef<const ParmVarDecl *> Shared;
  OutlinedHelpers Loop;
  std::vector<std::unique_ptr<Plan>> Plans;
  std::deque<FunctionEmitter> Emitters;
  States Named;
  std::string Type;
};

} // namespace

bool trySharedLoop(const Candidate &C, RewriteContext &RC) {
  if (C.Cycle->isSelfContained())
    return false;
  auto Shared = sharedParameters(*C.Cycle);
  if (!Shared || !canHaveHelpers(*C.Cycle))
    return false;
  SharedLoopWriter Writer(*C.Cycle, RC, *Shared);
  if (!Writer.plan())
    return false;
  Writer.write();
  RC.Result.Memory = "no extra memory";
  return true;
}

} // namespace clang::unrecurse
