#include "matchers/passes/Liveness.h"
#include "rewriters/forms/frames/Frames.h"

namespace clang::unrecurse {

std::string StepWriter::stepType() {
  StringRef Hint = FE.Lang.prefersSnakeCase() ? "stepName" : "Step";
  return FE.Lang.tagType("enum", FE.Name.shared(Hint));
}

std::string StepWriter::frameType() {
  StringRef Hint = FE.Lang.prefersSnakeCase() ? "frameData" : "Frame";
  return FE.Lang.tagType("struct", FE.Name.shared(Hint));
}

std::string StepWriter::stepName(const Step &S) {
  std::string Type = FE.Lang.hasScopedEnums() ? stepType() : "";
  return FE.Lang.enumerator(Type, FE.Name.of(S));
}

std::string StepWriter::declareSteps(ArrayRef<const Step *> All) {
  std::vector<std::string> Names;
  for (const Step *Each : All)
    Names.push_back(FE.Name.of(*Each));
  return Style.list(FE.Lang.enumHead(stepType()), Names, ",", ";");
}

std::string StepWriter::declareSteps() {
  SmallVector<const Step *, 8> All(llvm::make_pointer_range(P.Steps));
  if (Leaving)
    All.push_back(&*Leaving);
  return declareSteps(All);
}

std::string StepWriter::setStep(const Step &To) {
  if (&To == Current)
    return "";
  return stepVariable() + " = " + stepName(To) + ";\n";
}

std::string StepWriter::jump(const Op &Jump) {
  // Falling through would draw a warning, which only C++17 can silence.
  Loops = true;
  return setStep(*Jump.Next) + nextIteration();
}

std::string StepWriter::breakOut() {
  if (!isInsideKeptStatement())
    return "break;\n";
  if (!Leaving)
    Leaving = Step{"Return"};
  return setStep(*Leaving) + nextIteration();
}

std::string StepWriter::writeCases() {
  // Name the steps in their order, not in the order of the jumps to them.
  for (const Step &Each : P.Steps)
    FE.Name.of(Each);
  std::string Cases;
  for (const Step &Each : P.Steps) {
    Current = &Each;
    Written Body = writeStep(Each.Ops);
    if (!endsWithJump(Each.Ops))
      Body.Lines += P.RunBy == Runner::Own ? "break;\n" : "return;\n";
    Cases += underLabel("case " + stepName(Each) + ":", Body);
  }
  std::string Last =
      "case " + stepName(Leaving ? *Leaving : P.Steps.back()) + ":";
  if (Leaving)
    Cases += underLabel(Last, {"break;\n"});
  return FE.switchOver(stepVariable(), Cases, Last);
}

std::vector<std::string> StepWriter::residentFields() {
  std::vector<std::string> Fields;
  for (const Variable &V : P.Vars)
    if (!V.BlockLocal && V.Storage != StorageKind::Closure &&
        !FE.Name.of(V).empty() && (V.From != Origin::Result || V.Spilled))
      Fields.push_back(FE.Declare.storage(V, FE.Name.of(V)));
  return Fields;
}

/// Whether clearing \p V in each new frame would take noticeable time.
static bool isLarge(const Variable &V, const ASTContext &Ctx) {
  if (V.BlockLocal || V.Storage == StorageKind::Pointer || V.Type.isNull())
    return false;
  if (V.Type->isDependentType() || V.Type->isUndeducedType() ||
      V.Type->isIncompleteType())
    return V.Type->isArrayType();
  return Ctx.getTypeSizeInChars(V.Type).getQuantity() > 128;
}

/// Lets -Weffc++ pass over the members that \p Struct leaves uninitialized.
static std::string withoutInitializerWarnings(const std::string &Struct) {
  std::string Pragma = Flush + std::string("#pragma GCC diagnostic ");
  return Pragma + "push\n" + Pragma + "ignored \"-Weffc++\"\n" + Struct +
         Pragma + "pop\n";
}

std::string StepWriter::declareResidentFrame(bool HasStep,
                                             ArrayRef<std::string> More) {
  std::vector<std::string> Fields = residentFields();
  llvm::append_range(Fields, More);
  bool Initializes = FE.Lang.hasClasses();
  bool Large = Initializes && llvm::any_of(P.Vars, [&](const Variable &V) {
                 return isLarge(V, FE.RC.Ctx);
               });
  if (Initializes && !Large)
    for (std::string &Each : Fields)
      Each += "{}";
  if (HasStep)
    Fields.insert(Fields.begin(),
                  stepType() + " " + FE.Name.shared("step") +
                      (Initializes ? " = " + stepName(P.Steps.front()) : ""));
  std::string Struct =
      Style.list(FE.Lang.structHead(frameType()), Fields, ";", ";");
  return Large ? withoutInitializerWarnings(Struct) : Struct;
}

std::string StepWriter::declareResult() {
  return returnsVoid() ? "" : FE.Declare.local(FE.Declare.result());
}

std::string StepWriter::storeResult(const Op &Return) {
  if (!Return.Operand)
    return "";
  const Variable &Result = FE.Declare.result();
  const Variable *Given = Return.Operand.V;
  std::string Place = FE.Print.place(Result);
  if (Given && Given->From == Origin::Result && !Given->Spilled)
    return "";
  if (Result.Storage == StorageKind::Slot)
    return Place + ".set(" + returned(Return) + ");\n";
  Declared |= Return.Declares;
  if (Return.Declares)
    Place = FE.Declare.storage(Result, Place);
  if (!Result.Moves || FE.Print.argumentList(Return.Operand))
    return FE.Declare.store(Result, Place, Return.Operand);
  // An object must not be assigned a part of itself.
  bool MayBePart = Return.Operand.E && !bare(Return.Operand.E)->isPRValue() &&
                   !isa<StringLiteral>(bare(Return.Operand.E)) &&
                   llvm::any_of(usesOf(Return.Operand, P), [](auto *V) {
                     return V->From == Origin::Result ||
                            (V->Decl && V->Decl->getType()->isReferenceType() &&
                             V->From == Origin::Local);
                   });
  std::string Text = returned(Return);
  return Place + " = " +
         (MayBePart ? FE.Declare.resultType() + "(" + Text + ")" : Text) +
         ";\n";
}

std::string StepWriter::receive(const Op &Receive) {
  const Variable &V = *Receive.Target;
  if (!V.Spilled)
    return "";
  Declared |= Receive.Declares;
  std::string Place = FE.Print.place(V);
  return FE.Declare.store(
      V, Receive.Declares ? FE.Declare.storage(V, Place) : Place,
      Value::of(&FE.Declare.result()));
}

std::string StepWriter::special(const Op &Single) {
  if (Single.Is == Op::Kind::Jump)
    return jump(Single);
  if (Single.Is == Op::Kind::SetResult)
    return storeResult(Single);
  assert(Single.Is == Op::Kind::Receive && "no other kind is left");
  return receive(Single);
}

std::string StepWriter::returnResult() {
  if (returnsVoid())
    return "return;\n";
  const Variable &Result = FE.Declare.result();
  return "return " +
         (Result.Moves ? FE.Print.object(Result)
                       : FE.Print.value(Value::of(&Result))) +
         ";\n";
}

} // namespace clang::unrecurse
