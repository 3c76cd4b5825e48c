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
  if (&To == Current && !FellInto)
    return "";
  return stepVariable() + " = " + stepName(To) + ";\n";
}

std::string StepWriter::jump(const Op &Jump) {
  // Compilers warn of a silent fall, and only C++17 can say that it is meant.
  if (&Jump == &Current->Ops.back() && Jump.Next == Following &&
      D.J.language().CPlusPlus17) {
    FellThrough = true;
    return "";
  }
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
  for (auto At = P.Steps.begin(); At != P.Steps.end(); ++At) {
    Current = &*At;
    Following = std::next(At) == P.Steps.end() ? nullptr : &*std::next(At);
    FellInto = std::exchange(FellThrough, false);
    Written Body = writeStep(At->Ops);
    if (FellThrough)
      Body.Lines += "[[fallthrough]];\n";
    else if (!endsWithJump(At->Ops))
      Body.Lines += P.RunBy == Runner::Own ? "break;\n" : "return;\n";
    Cases += underLabel("case " + stepName(*At) + ":", Body);
  }
  if (Leaving)
    Cases += underLabel("case " + stepName(*Leaving) + ":", {"break;\n"});
  return Style.cases("switch (" + stepVariable() + ")", Cases);
}

std::vector<std::string> StepWriter::residentFields() {
  std::vector<std::string> Fields;
  for (const Variable &V : P.Vars)
    if (!V.Native && V.Holds != Holding::Closure && !D.Name.of(V).empty() &&
        (V.From != Variable::Origin::Result || V.Saved))
      Fields.push_back(D.Declare.storage(V, D.Name.of(V)));
  return Fields;
}

std::string StepWriter::stepField() {
  return stepType() + " " + D.Name.shared("step") +
         (D.isC() ? "" : " = " + stepName(P.Steps.front()));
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
