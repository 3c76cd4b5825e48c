#include "rewriters/Rewrite.h"
#include "matchers/ast/Types.h"
#include "matchers/effects/TemporaryNodes.h"
#include "matchers/function/CopiedScalars.h"
#include "rewriters/prepare/Prepare.h"
#include "rewriters/result/Positions.h"

namespace clang::unrecurse {

#define FORM_HANDLER(NAME, USE, SUBJECT, HANDLER)                              \
  bool HANDLER(const Candidate &, RewriteContext &);
#include "rewriters/Forms.def"

namespace {

/// A line of Forms.def.
struct Handler {
  Form Shape;
  enum { Default, Forcible, OnRequest } Use;
  enum { Unprepared, Function, Prepared } Subject;
  bool (*Try)(const Candidate &, RewriteContext &);

  bool takes(const Candidate &C) const {
    if (!C.Cycle)
      return Subject == Unprepared;
    return Subject == Prepared ||
           (Subject == Function && C.Cycle->isSelfContained());
  }
};

} // namespace

static constexpr Handler Handlers[] = {
#define FORM_HANDLER(NAME, USE, SUBJECT, HANDLER)                              \
  {{NAME}, Handler::USE, Handler::SUBJECT, HANDLER},
#include "rewriters/Forms.def"
};

/// Runs the handlers until one writes its form or refuses the group, and
/// returns whether one did.
static bool tryEachForm(const Candidate &C, RewriteContext &RC) {
  auto IsForced = [&](const Handler &Each) {
    return RC.TU.Wanted.Forced == Each.Shape;
  };
  ArrayRef<Handler> Allowed = Handlers;
  if (C.Cycle && RC.TU.Wanted.Forced)
    Allowed = Allowed.drop_until(IsForced);
  for (const Handler &Each : Allowed) {
    if (!Each.takes(C) || (Each.Use == Handler::OnRequest && !IsForced(Each)))
      continue;
    Form Before = std::exchange(RC.Result.Shape, Each.Shape);
    if (Each.Try(C, RC))
      return true;
    RC.Result.Shape = Before;
  }
  return false;
}

/// Finds the edits and macro expansions that must come before any form is
/// tried. Returns whether there are none.
static bool isReadyForForms(const Recursion &Cycle, RewriteContext &RC) {
  if (preparePastedNames(Cycle, RC))
    return false;
  for (const Function &F : Cycle.functions())
    expandMacrosAroundCalls(F, RC);
  return RC.Macros.empty() && !prepareConstNodes(Cycle, RC);
}

/// Whether \p F has a spelling that earlier releases needed frames for. A
/// `const` that was dropped from a node shows only in the result type by now.
static bool formerlyNeededFrames(const Function &F, Form Shape) {
  auto MovesNode = [](const Stmt *S) {
    return isa<Expr>(S) && temporaryNodeIn(cast<Expr>(S));
  };
  QualType Owned = ownedType(F.instances()[0]->getReturnType());
  return !copiedScalars(F).empty() ||
         (Shape == Form::TailFill &&
          (findNode(F.body(), MovesNode) ||
           (!Owned.isNull() && Owned.isConstQualified())));
}

static void expandPendingMacros(RewriteContext &RC) {
  if (!RC.Outcome.refused() && !RC.Macros.empty())
    prepareMacros(RC);
}

/// Whenever a preparation has edits, it refuses the group for now: the caller
/// applies them, parses again and comes back.
static void prepareAndTryEachForm(const Group &G, RewriteContext &RC) {
  if (prepareTryBlocks(G, RC) || prepareLambdas(G, RC))
    return;
  Recursion Cycle(G, RC.TU.TheUnit, RC.Outcome);
  if (RC.Outcome.refused())
    return;

  if (isReadyForForms(Cycle, RC)) {
    RC.ThrowsAtLimit = Cycle.throwsAtLimit();
    RC.AvoidsRuntime = RC.TU.mayLackRuntime() && !Cycle.effects().MayThrow;
    [[maybe_unused]] bool Handled = tryEachForm({G, &Cycle}, RC);
    assert(Handled && "the last handler takes every group");
    if (formerlyNeededFrames(Cycle.functions().front(), RC.Result.Shape))
      RC.Result.Former = Form::Frames;
  }

  // Only writing a form shows which other names and macros are in its way.
  prepareLocalNames(Cycle, RC);
  expandPendingMacros(RC);
  if (RC.Preparation.empty())
    noteMissedForms(Cycle, RC);
}

static void report(const Group &G, RewriteContext &RC, Finding &Found) {
  Found.Preparation = std::move(RC.Preparation);
  Found.Notes = std::move(RC.Notes);
  const std::optional<Refusal> &Why = RC.Outcome.refusal();
  if (!Why) {
    Found.Rewrite = std::move(RC.Result);
    return;
  }
  SourceLocation Where =
      Why->Where.isValid() ? Why->Where : G.Patterns[0]->getLocation();
  Found.Declined = {positionOf(Where, RC.sources()), Why->Reason};
  Found.Advice = Why->Advice;
}

void rewrite(const Group &G, TUContext &TU, Finding &Found) {
  RewriteContext RC(TU);
  if (tryEachForm({G}, RC))
    expandPendingMacros(RC);
  else
    prepareAndTryEachForm(G, RC);
  RC.checkMacrosOverEdits(G);
  report(G, RC, Found);
}

} // namespace clang::unrecurse
