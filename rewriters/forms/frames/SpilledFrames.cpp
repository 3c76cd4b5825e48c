// frames, for values that can be copied or moved: variables stay ordinary
// locals, and a call spills those that are live after it.
//
//  void print(const Cell *c) {   void print(const Cell *c) {
//    if (!c)                       std::vector<const Cell *> pending;
//      return;                     for (; c; c = c->tail)
//    print(c->tail);                 pending.push_back(c);
//    show(c->head);                for (; !pending.empty(); pending.pop_back())
//    {
//  }                                 c = pending.back();
//                                    show(c->head);
//                                  }
//                                }
//
// With several resume points, a tag in the frame says which one is next. If the
// steps do not nest as loops, a switch runs them. Right if nothing points at a
// spilled variable, and nothing can observe when it is destroyed.
#include "rewriters/forms/frames/SpilledFrames.h"
#include "matchers/passes/Liveness.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

using Kind = Op::Kind;

/// The places at which a frame is added.
static unsigned countPushes(const Plan &P) {
  unsigned Count = 0;
  auto Note = [&](const Op &Each) {
    Count += Each.Site && Each.Next && !Each.InPlace;
  };
  forEachOp(P.Loops, Note);
  if (P.Loops.empty())
    for (const Step &Each : P.Steps)
      forEachOp(Each.Ops, Note);
  return Count;
}

SpilledFramesWriter::SpilledFramesWriter(FunctionEmitter &FE,
                                         const Effects &CalleeEffects)
    : StepWriter(FE), Resumes(P.resumePoints()) {
  if (P.Flow && !P.Flow->fillsHoles())
    Total = makeAccumulator(FE);
  FE.Print.StackTest = [this](const Value &Test) { return testStack(Test); };
  if (Resumes.empty())
    return;
  SmallVector<FrameStore::Field, 8> Fields = fields();
  Store = makeRecycledStore(FE, Fields, CalleeEffects);
  if (!Store)
    Store = makeStack(FE, Fields, countPushes(P));
}

const std::string &SpilledFramesWriter::tagName() {
  std::string Hint = hasBooleanTag() ? Resumes[1]->Hint : "resume";
  Hint[0] = llvm::toLower(Hint[0]);
  return FE.Name.shared(Hint);
}

SmallVector<FrameStore::Field, 8> SpilledFramesWriter::fields() {
  SmallVector<FrameStore::Field, 8> Fields;
  if (hasTag())
    Fields.push_back(
        {(hasBooleanTag() ? FE.Lang.boolType() : stepType()) + " " + tagName(),
         tagName(), nullptr});
  for (const Variable &V : P.Vars)
    if (V.Spilled)
      Fields.push_back(
          {FE.Declare.storage(V, FE.Print.place(V)), FE.Print.place(V), &V});
  return Fields;
}

Form SpilledFramesWriter::form() const {
  if (!Store)
    return !P.Flow ? Form::TailCall
           : Total ? Form::Accumulator
                   : Form::TailFill;
  if (FE.RC.TU.Wanted.Forced == Form::Frames)
    return Form::Frames;
  if (!Store->needsMemory())
    return Form::Recycle;
  return hasTag() || P.Loops.empty() ? Form::Frames : Form::Worklist;
}

std::string SpilledFramesWriter::declareResults() {
  if (Total)
    return Total->surround("");
  if (P.Flow) {
    bool IsPointer = FE.F.instances()[0]->getReturnType()->isPointerType();
    return FE.Declare.likeResult(FE.Name.shared("result")) +
           (IsPointer ? " = " + FE.Lang.null() : "") + ";\n";
  }
  bool IsScoped = false;
  forEachOp(P.Loops, [&](const Op &Each) {
    IsScoped |= Each.Is == Kind::SetResult && Each.Declares;
  });
  return !Store || P.Neutral || IsScoped ? "" : declareResult();
}

void SpilledFramesWriter::run() {
  if (!P.Loops.empty())
    Scopes = findAliasScopes(P, FE.Print.aliases());
  std::string Prologue = write(P.Prologue).Lines;
  HasStore = Store != nullptr;
  std::string Body = P.Loops.empty() ? writeSwitchLoop() : write(P.Loops).Lines;
  std::string Types = P.Loops.empty()      ? declareSteps()
                      : Resumes.size() > 2 ? declareSteps(Resumes)
                                           : "";
  std::string Stack = Store ? Store->declare() : "";
  if (Store)
    Types += Store->declareType();
  std::string Locals = declareResults();
  Locals += FE.declareLocals();
  Locals += FE.silenceUnused();
  std::string Start = Prologue.empty() && P.Added.size() + bool(P.Object) > 0
                          ? Types + Stack + Locals
                      : Prologue.empty() ? Types + Locals + Stack
                                         : Locals + Prologue + Types + Stack;
  Body = writeLoops(Start, Body);
  FE.dropConstFromParameters();
  FE.replaceBody(FE.preamble() + Start + Body);
  FE.RC.Result.Shape = form();
  FE.RC.Result.Memory = Store && Store->needsMemory()
                            ? "a frame for each pending call"
                            : "no extra memory";
}

std::string SpilledFramesWriter::savedValue(const Variable &V, const Op &Call) {
  if (Value Given = Call.Saved.lookup(&V))
    return &V == P.Object ? FE.Print.objectPointer(Given, Call.SavedSite->Arrow)
                          : FE.Declare.assignable(V, Given);
  return V.Moves ? FE.moved(FE.Print.object(V)) : FE.Print.place(V);
}

std::string SpilledFramesWriter::push(const Op &Call) {
  SmallVector<FrameStore::Entry, 8> Entries;
  size_t Fields = 0;
  for (const Variable &V : P.Vars) {
    Fields += V.Spilled;
    if (V.Spilled && Call.Live.contains(&V))
      Entries.push_back({FE.Print.place(V), savedValue(V, Call)});
  }
  bool IsSecond = Call.Next != Resumes[0];
  // A new frame starts with `false`.
  if (hasTag() && (!hasBooleanTag() || IsSecond || Call.InPlace ||
                   Entries.size() == Fields))
    Entries.insert(Entries.begin(),
                   {tagName(), hasBooleanTag() ? FE.Lang.boolean(IsSecond)
                                               : stepName(*Call.Next)});
  if (Call.InPlace)
    return Store->update(Entries);
  std::string Lines = Store->push(Entries);
  return Call.Operand
             ? Style.clause("if (" + FE.Print.condition(Call.Operand) + ")",
                            Lines)
             : Lines;
}

std::pair<std::string, std::string> SpilledFramesWriter::pass(const Op &Call) {
  std::string Push = Call.Next ? push(Call) : "";
  Variables Needed = usesOf(Call.Object, P);
  for (const Value &Each : Call.Arguments)
    Needed.set_union(usesOf(Each, P));
  // An argument must be evaluated before the frame takes what it uses.
  if (llvm::any_of(Needed, [&](const Variable *V) {
        return V->Moves && Call.Live.contains(V);
      }))
    return {assignParameters(Call, Call.Live, Push), ""};
  return {Push, assignParameters(Call)};
}

std::string SpilledFramesWriter::restore(const Variable &V, bool Declares) {
  std::string Place = FE.Print.place(V);
  std::string Field = Store->top(Place);
  Declared |= Declares;
  return (Declares ? FE.Declare.storage(V, Place) : Place) + " = " +
         (V.Moves ? FE.moved(Field) : Field) + ";\n";
}

std::string SpilledFramesWriter::store(const Op &Store) {
  Variable Link = *P.Added[0];
  Link.Storage = StorageKind::Value;
  return FE.Print.value(Store.Object, Binding::Prefix) + " = " +
         (FE.Print.argumentList(Store.Operand)
              ? FE.Declare.assignable(Link, Store.Operand)
              : returned(Store)) +
         ";\n";
}

std::string SpilledFramesWriter::exit(const Op &Exit) {
  std::string End = HasStore ? Store->end() : "";
  if (Total)
    return End + Total->finish({}, nullptr);
  if (P.Flow)
    return End + "return " + FE.Name.shared("result") + ";\n";
  if (Value Given = Exit.Operand ? Exit.Operand : P.Neutral) {
    // The variable is no longer the kind of local that `return` moves from.
    const Variable *V = P.variableIn(Given);
    bool IsInPlace = V && V->Decl && V->Storage == StorageKind::Value;
    return End + "return " +
           (IsInPlace ? FE.Print.value(Given)
                      : returned({.Is = Kind::Exit,
                                  .Operand = Given,
                                  .Moves = Exit.Moves})) +
           ";\n";
  }
  bool IsLast = !P.Loops.empty() && &Exit == &P.Loops.back();
  return End + (returnsVoid() && IsLast ? "" : returnResult());
}

std::string SpilledFramesWriter::testStack(const Value &Test) {
  if (Test.Is == Value::Kind::NoFrames)
    return Test.Negated ? Store->hasFrames() : Store->isEmpty();
  return (Test.Negated ? "!" : "") + Store->top(tagName());
}

std::string SpilledFramesWriter::writeSwitchLoop() {
  std::string Iteration = writeCases();
  Iteration +=
      Style.clause("if (" + Store->isEmpty() + ")", exit({Kind::Exit}));
  Iteration += Store->peek() + stepVariable() + " = " +
               (hasTag() ? Store->top(tagName()) : stepName(*Resumes[0])) +
               ";\n";
  for (const Variable &V : P.Vars)
    if (V.Spilled)
      Iteration += restore(V);
  return Style.block("for (" + stepType() + " " + stepVariable() + " = " +
                         stepName(P.Steps.front()) + ";;)",
                     Iteration + Store->pop());
}

std::string SpilledFramesWriter::call(const Op &Call) {
  auto [Push, Assignments] = pass(Call);
  return Push + Assignments + setStep(P.Steps.front()) + nextIteration();
}

std::string SpilledFramesWriter::leave(const Op &Return) {
  std::string Lines = storeResult(Return);
  return Lines + breakOut();
}

bool SpilledFramesWriter::keepsReturn(const Op &Return) const {
  return Return.Is == Kind::Exit && !P.Flow && Return.Moves &&
         (!HasStore || Store->end().empty());
}

std::string SpilledFramesWriter::special(const Op &Single) {
  switch (Single.Is) {
  case Kind::Defer:
    return Total->step(*Single.Work);
  case Kind::Store:
    return store(Single);
  case Kind::Exit:
    return exit(Single);
  case Kind::Jump:
  case Kind::Receive:
  case Kind::SetResult:
    return StepWriter::special(Single);
  default:
    return loopPart(Single);
  }
}

/// A `switch` declares its aliases at the start of each step, which always
/// works.
static bool canPlaceAliases(RewriteContext &RC, const Plan &P) {
  RewriteContext Trial(RC.TU);
  return findAliasScopes(
             P, FunctionEmitter(Trial, P, Home::Locals).Print.aliases())
      .has_value();
}

bool writeSpilledFrames(RewriteContext &RC, Plan &P,
                        const Effects &CalleeEffects) {
  if (!P.Loops.empty() && !canPlaceAliases(RC, P)) {
    if (P.Simplifies)
      return false;
    P.Loops.clear();
    for (Variable &V : P.Vars)
      V.IsScoped = false;
    if (P.HasFlag)
      P.Vars.pop_back();
  }
  FunctionEmitter FE(RC, P, Home::Locals);
  FE.renameAliasedParameters();
  SpilledFramesWriter(FE, CalleeEffects).run();
  return true;
}

} // namespace clang::unrecurse
