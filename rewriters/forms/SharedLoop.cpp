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
//         n = n - 1;
//         state = IsOddState::IsOdd;
//         continue;
//       ...
//
// Right if all calls are tail calls, under the conditions of MutualTails.h and
// Relocation.h.
#include "rewriters/forms/SharedLoop.h"
#include "matchers/FrameObstacles.h"
#include "matchers/steps/Hints.h"
#include "matchers/steps/Planning.h"
#include "matchers/tails/MutualTails.h"
#include "rewriters/forms/Companions.h"
#include "rewriters/forms/Loop.h"
#include "rewriters/text/Attributes.h"
#include "rewriters/text/Numbering.h"
#include "rewriters/text/Relocation.h"
#include "clang/Lex/Preprocessor.h"

namespace clang::unrecurse {
namespace {

/// The names that the cases of the loop have in common.
struct States {
  std::string Variable, Depth;
  std::map<const Function *, std::string> Of;
};

class CaseWriter final : public LoopWriter {
public:
  CaseWriter(Draft &D, const States &Named)
      : LoopWriter(D, nullptr), Named(Named) {
    Depth = Named.Depth;
  }

  std::string run() {
    Written Body = writeStep(P.Steps.front().Ops);
    if (completes(P.Steps.front().Ops))
      Body.Lines += "break;\n";
    std::string Locals = declareLocals(D);
    Locals = D.preamble() + Locals;
    return underLabel("case " + Named.Of.at(&D.F) + ":",
                      {D.withComments(Locals + Body.Lines),
                       Body.Declares || !Locals.empty()});
  }

private:
  std::string call(const Op &Call) override {
    std::string Lines = advance(Call);
    if (Call.Site->Callee != &D.F)
      Lines += Named.Variable + " = " + Named.Of.at(Call.Site->Callee) + ";\n";
    return Lines + nextTurn();
  }

  const States &Named;
};

class SharedLoopWriter {
public:
  SharedLoopWriter(const Recursion &Cycle, Job &J,
                   ArrayRef<const ParmVarDecl *> Shared)
      : Cycle(Cycle), J(J), Shared(Shared), Loop(J, Cycle, "run") {}

  /// Returns whether every function can be a case.
  bool plan() {
    BodyAttributes Common =
        bodyAttributesOf(Cycle.functions().back().decl(), J);
    for (const Function &F : Cycle.functions()) {
      if (!Common.Obstacle.empty() || bodyAttributesOf(F.decl(), J) != Common)
        return false;
      Verdict Outcome;
      std::unique_ptr<Plan> P = planMutualTails(F, Cycle, Outcome);
      if (!P || Outcome.refused() ||
          !meansTheSameAt(*P, Cycle.functions().back().body()->getEndLoc(), J))
        return false;
      Plan &Own = *Plans.emplace_back(std::move(P));
      Draft &D = Drafts.emplace_back(J, Own, Home::Locals);
      for (const ParmVarDecl *Each : Shared) {
        if (has(F, Each))
          continue;
        if (D.Name.has(Each->getName()))
          return false;
        D.Name.reserve(Each->getName());
        Own.Vars.push_back({Variable::Origin::Parameter,
                            Variable::Holding::Value, Each, Each->getType()});
      }
    }
    return true;
  }

  void write() {
    Draft &Last = Drafts.back();
    Companions::Shape Its{
        Last.Declare.resultType(),
        [&](const FunctionDecl *) { return addedParameters(); }, std::nullopt,
        declareStates()};
    std::string Cases;
    for (Draft &D : Drafts)
      Cases += CaseWriter(D, Named).run();
    std::string Body =
        (Named.Depth.empty() ? ""
                             : Draft::depthCounter(Named.Depth) + " = 0;\n") +
        silenceUnused() +
        Last.Style.block("for (;;)",
                         Last.switchOver(Named.Variable, Cases,
                                         "case " + Named.Of.at(&Last.F) + ":"));
    // Inside its class, the loop needs no declaration but its own.
    bool InClass = Last.F.decl()->getLexicalDeclContext()->isRecord() &&
                   Last.F.decl()->isFirstDecl();
    Loop.declare(Last, Its, &Cycle.functions().front());
    std::string Below =
        (InClass ? Its.Before : "") +
        Last.Style.function(Loop.head(Last, Last.F.decl(), Its), Body);
    for (Draft &D : Drafts) {
      Loop.markIfUnused(D);
      D.replaceBody(wrapperBody(D), &D == &Last ? Below : "");
    }
  }

private:
  static bool has(const Function &F, const ParmVarDecl *Parameter) {
    return llvm::is_contained(llvm::map_range(F.decl()->parameters(), nameOf),
                              Parameter->getName());
  }

  std::string freshInAll(const std::string &Hint) {
    std::string Name = firstFreeName(Hint, [&](StringRef Each) {
      return llvm::all_of(Drafts,
                          [&](Draft &D) { return D.Name.isFree(Each); });
    });
    for (Draft &D : Drafts)
      D.Name.reserve(Name);
    return Name;
  }

  std::string declareStates() {
    Draft &Last = Drafts.back();
    Named.Variable = freshInAll("state");
    if (J.Shop.TheUnit.LimitsDepth)
      Named.Depth = freshInAll("depth");
    StringRef Stem = Last.F.decl()->getName();
    std::string Tag = J.Shop.unusedName(
        Last.isC() ? Stem.str() + "_state" : upperCamel(Stem) + "State");
    Type = Last.isC() ? "enum " + Tag : Tag;
    std::vector<std::string> All;
    for (const Function &F : Cycle.functions()) {
      std::string Hint =
          Last.isC() ? J.Shop.unusedName("IN_" + F.decl()->getName().upper())
                     : upperCamel(F.decl()->getName());
      std::string Name = firstFreeName(Hint, [&](StringRef Each) {
        return !llvm::is_contained(All, Each) &&
               !J.Shop.PP.getIdentifierInfo(Each)->hadMacroDefinition();
      });
      All.push_back(Name);
      Named.Of[&F] = Last.isC() ? Name : Type + "::" + Name;
    }
    return Last.Style.list((Last.isC() ? "" : "enum class ") + Type, All, ",",
                           ";");
  }

  std::vector<std::string> addedParameters() {
    Draft &Last = Drafts.back();
    std::vector<std::string> Added;
    for (const ParmVarDecl *Each :
         Shared.drop_front(Last.F.decl()->getNumParams()))
      Added.push_back(
          Last.Declare.object(variableFor(Last, Each), Each->getName()));
    Added.push_back(Type + " " + Named.Variable);
    return Added;
  }

  static const Variable &variableFor(Draft &D, const ParmVarDecl *Parameter) {
    return *llvm::find_if(D.P.Vars, [&](const Variable &V) {
      return V.From == Variable::Origin::Parameter &&
             nameOf(V.Decl) == nameOf(Parameter);
    });
  }

  std::string silenceUnused() {
    std::string Lines;
    for (const ParmVarDecl *Each : Shared)
      if (llvm::none_of(Drafts, [&](Draft &D) {
            return D.Spell.isRead(variableFor(D, Each));
          }))
        Lines += "(void)" + Each->getName().str() + ";\n";
    return Lines;
  }

  std::string wrapperBody(Draft &D) {
    std::string Arguments;
    for (const ParmVarDecl *Each : Shared) {
      const Variable &V = variableFor(D, Each);
      std::string Zero = D.Declare.zero(V);
      Arguments += (has(D.F, Each)  ? Each->getName().str()
                    : Zero == "{0}" ? "(" + D.Declare.object(V) + ")" + Zero
                                    : Zero) +
                   ", ";
    }
    return (D.F.decl()->getReturnType()->isVoidType() ? "" : "return ") +
           Loop.nameOf(Drafts.back().F) + "(" + Arguments + Named.Of.at(&D.F) +
           ");\n";
  }

  const Recursion &Cycle;
  Job &J;
  ArrayRef<const ParmVarDecl *> Shared;
  Companions Loop;
  std::vector<std::unique_ptr<Plan>> Plans;
  std::deque<Draft> Drafts;
  States Named;
  std::string Type;
};

} // namespace

bool trySharedLoop(const Recursion &Cycle, Job &J) {
  std::optional<SmallVector<const ParmVarDecl *, 4>> Shared =
      sharedParameters(Cycle);
  Verdict Beside;
  if (Shared)
    checkForDriver(Cycle, Beside);
  if (!Shared || Beside.refused())
    return false;
  SharedLoopWriter Writer(Cycle, J, *Shared);
  if (!Writer.plan())
    return false;
  Writer.write();
  J.Result.Shape = Form::TailCall;
  J.Result.Memory = "no extra memory";
  return true;
}

} // namespace clang::unrecurse
