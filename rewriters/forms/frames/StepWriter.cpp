#include "rewriters/forms/frames/StepWriter.h"

namespace clang::unrecurse {

using StorageKind = Variable::StorageKind;

std::string StepWriter::stepType() {
  return FE.isC() ? "enum " + FE.Name.shared("stepName")
                  : FE.Name.shared("Step");
}

std::string StepWriter::frameType() {
  return FE.isC() ? "struct " + FE.Name.shared("frameData")
                  : FE.Name.shared("Frame");
}

std::string StepWriter::stepName(const Step &S) {
  return FE.isC() ? FE.Name.of(S) : stepType() + "::" + FE.Name.of(S);
}

std::string StepWriter::declareSteps() {
  std::vector<std::string> All;
  for (const Step &Each : P.Steps)
    All.push_back(FE.Name.of(Each));
  if (Leaving)
    All.push_back(FE.Name.of(*Leaving));
  return Style.list((FE.isC() ? "" : "enum class ") + stepType(), All, ",",
                    ";");
}

std::string StepWriter::setStep(const Step &To) {
  if (&To == Current)
    return "";
  return stepVariable() + " = " + stepName(To) + ";\n";
}

std::string StepWriter::jump(const Op &Jump) {
  // Compilers warn of a silent fall, and only C++17 can say that it is meant.
  return setStep(*Jump.Next) + nextTurn();
}

std::string StepWriter::breakOut() {
  if (!isInsideKeptStatement())
    return "break;\n";
  if (!Leaving)
    Leaving = Step{"Return"};
  return setStep(*Leaving) + nextTurn();
}

std::string StepWriter::writeCases() {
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
  if (Leaving)
    Cases += underLabel("case " + stepName(*Leaving) + ":", {"break;\n"});
  return FE.switchOver(stepVariable(), Cases,
                       "case " + stepName(Leaving ? *Leaving : P.Steps.back()) +
                           ":");
}

std::vector<std::string> StepWriter::residentFields() {
  std::vector<std::string> Fields;
  for (const Variable &V : P.Vars)
    if (!V.BlockLocal && V.Storage != StorageKind::Closure &&
        !FE.Name.of(V).empty() &&
        (V.From != Variable::Origin::Result || V.Spilled))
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
  bool Large = !FE.isC() && llvm::any_of(P.Vars, [&](const Variable &V) {
    return isLarge(V, FE.RC.Ctx);
  });
  if (!FE.isC() && !Large)
    for (std::string &Each : Fields)
      Each += "{}";
  if (HasStep)
    Fields.insert(Fields.begin(),
                  stepType() + " " + FE.Name.shared("step") +
                      (FE.isC() ? "" : " = " + stepName(P.Steps.front())));
  std::string Struct =
      Style.list((FE.isC() ? "" : "struct ") + frameType(), Fields, ";", ";");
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
  if (Given && Given->From == Variable::Origin::Result && !Given->Spilled)
    return "";
  if (Result.Storage == StorageKind::Slot)
    return Place + ".set(" + returned(Return) + ");\n";
  return FE.Declare.store(Result, Place, Return.Operand);
}

std::string StepWriter::special(const Op &Single) {
  if (Single.Is == Op::Kind::Jump)
    return jump(Single);
  if (Single.Is == Op::Kind::Answer)
    return storeResult(Single);
  if (!Single.Target->Spilled)
    return "";
  return FE.Declare.store(*Single.Target, FE.Print.place(*Single.Target),
                          Value::of(&FE.Declare.result()));
}

std::string StepWriter::returnResult() {
  return returnsVoid()
             ? "return;\n"
             : "return " + FE.Print.value(Value::of(&FE.Declare.result())) +
                   ";\n";
}

} // namespace clang::unrecurse
