#include "rewriters/forms/StepWriter.h"

namespace clang::unrecurse {

using Holding = Variable::Holding;

std::string StepWriter::stepType() {
  return D.isC() ? "enum " + D.Name.shared("stepName") : D.Name.shared("Step");
}

std::string StepWriter::frameType() {
  return D.isC() ? "struct " + D.Name.shared("frameData")
                 : D.Name.shared("Frame");
}

std::string StepWriter::stepName(const Step &S) {
  return D.isC() ? D.Name.of(S) : stepType() + "::" + D.Name.of(S);
}

std::string StepWriter::declareSteps() {
  std::vector<std::string> All;
  for (const Step &Each : P.Steps)
    All.push_back(D.Name.of(Each));
  if (Leaving)
    All.push_back(D.Name.of(*Leaving));
  return Style.list((D.isC() ? "" : "enum class ") + stepType(), All, ",", ";");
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
    D.Name.of(Each);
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
  return D.switchOver(stepVariable(), Cases,
                      "case " + stepName(Leaving ? *Leaving : P.Steps.back()) +
                          ":");
}

std::vector<std::string> StepWriter::residentFields() {
  std::vector<std::string> Fields;
  for (const Variable &V : P.Vars)
    if (!V.Native && V.Holds != Holding::Closure && !D.Name.of(V).empty() &&
        (V.From != Variable::Origin::Result || V.Saved))
      Fields.push_back(D.Declare.storage(V, D.Name.of(V)));
  return Fields;
}

/// Whether clearing \p V in each new frame would take noticeable time.
static bool isLarge(const Variable &V, const ASTContext &Ctx) {
  if (V.Native || V.Holds == Holding::Pointer || V.Type.isNull())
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
  bool Large = !D.isC() && llvm::any_of(P.Vars, [&](const Variable &V) {
    return isLarge(V, D.J.Ctx);
  });
  if (!D.isC() && !Large)
    for (std::string &Each : Fields)
      Each += "{}";
  if (HasStep)
    Fields.insert(Fields.begin(),
                  stepType() + " " + D.Name.shared("step") +
                      (D.isC() ? "" : " = " + stepName(P.Steps.front())));
  std::string Struct =
      Style.list((D.isC() ? "" : "struct ") + frameType(), Fields, ";", ";");
  return Large ? withoutInitializerWarnings(Struct) : Struct;
}

std::string StepWriter::declareResult() {
  return returnsVoid() ? "" : D.Declare.local(D.Declare.result());
}

std::string StepWriter::storeResult(const Op &Return) {
  if (!Return.Operand)
    return "";
  const Variable &Result = D.Declare.result();
  const Variable *Given = Return.Operand.V;
  std::string Place = D.Spell.place(Result);
  if (Given && Given->From == Variable::Origin::Result && !Given->Saved)
    return "";
  if (Result.Holds == Holding::Slot)
    return Place + ".set(" + returned(Return) + ");\n";
  return D.Declare.store(Result, Place, Return.Operand);
}

std::string StepWriter::special(const Op &Single) {
  if (Single.Is == Op::Kind::Jump)
    return jump(Single);
  if (Single.Is == Op::Kind::Answer)
    return storeResult(Single);
  if (!Single.Target->Saved)
    return "";
  return D.Declare.store(*Single.Target, D.Spell.place(*Single.Target),
                         Value::of(&D.Declare.result()));
}

std::string StepWriter::returnResult() {
  return returnsVoid()
             ? "return;\n"
             : "return " + D.Spell.value(Value::of(&D.Declare.result())) +
                   ";\n";
}

} // namespace clang::unrecurse
