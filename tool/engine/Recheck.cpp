// Parses the edited text in memory, to check that it compiles and that the
// cycles are gone.
#include "rewriters/Analyze.h"
#include "tool/engine/EditedFiles.h"
#include "tool/engine/Patch.h"
#include "tool/engine/Stages.h"
#include "llvm/ADT/MapVector.h"

namespace clang::unrecurse::tool {

namespace {

struct CheckResult {
  /// Empty if all is well.
  std::string Symptom;
  /// The fixes that the location of a problem identifies.
  llvm::MapVector<const Proposal *, std::string> Blamed;
  /// The fix that contains a syntax error, whose cause may lie in an earlier
  /// fix.
  const Proposal *Suspect = nullptr;

  void fail(const Proposal *Culprit, const std::string &Why) {
    if (Symptom.empty())
      Symptom = Why;
    if (Culprit)
      Blamed.try_emplace(Culprit, Why);
  }
};

class Checker {
public:
  Checker(const Parser &Unit, const Sources &Files)
      : Unit(Unit), Files(Files) {}

  CheckResult check(ArrayRef<const Proposal *> Fixes) {
    assert(!Fixes.empty() && "the settings come from the first fix");
    EditedFiles Text(Files);
    Text.apply(editsOf(Fixes, Files));
    FileTexts Replaced = Text.texts();
    Replaced.merge(supportHeadersOf(Fixes));
    std::vector<Finding> Left;
    ParseResult Result =
        Unit.parse(Replaced, [&](ASTContext &Ctx, Preprocessor &PP) {
          Left = analyze(Ctx, PP, Fixes[0]->Wanted, [](const Finding &Found) {
            // No fix claims to remove an indirect call.
            return Found.Indirect ? Interest::Skip : Interest::Report;
          });
        });
    CheckResult Outcome;
    blameErrors(newErrors(Result), Fixes, Text, Outcome);
    blameCycles(Left, Fixes, Text, Outcome);
    return Outcome;
  }

  /// Finds one of \p Fixes that contributes to \p Failure.
  Fault investigate(ArrayRef<const Proposal *> Fixes,
                    const CheckResult &Failure) {
    if (Failure.Suspect && Fixes.size() > 1)
      if (CheckResult Alone = check({Failure.Suspect}); !Alone.Symptom.empty())
        return {Failure.Suspect, Alone.Symptom};
    return bisect(Fixes, Failure.Symptom);
  }

private:
  /// The first of \p Fixes that fails together with all before it.
  Fault bisect(ArrayRef<const Proposal *> Fixes, std::string Symptom) {
    size_t Good = 0;
    size_t Bad = Fixes.size();
    while (Bad - Good > 1) {
      size_t Middle = (Good + Bad) / 2;
      CheckResult Outcome = check(Fixes.take_front(Middle));
      if (Outcome.Symptom.empty()) {
        Good = Middle;
      } else {
        Bad = Middle;
        Symptom = Outcome.Symptom;
      }
    }
    return {Fixes[Bad - 1], std::move(Symptom)};
  }

  /// A promoted warning that the original text also has is not a fix's fault.
  /// Warnings are matched by message, since their locations may have moved.
  std::vector<CompileError> newErrors(const ParseResult &Result) {
    if (!OldWarnings &&
        llvm::any_of(Result.Errors, std::mem_fn(&CompileError::Promoted))) {
      OldWarnings.emplace();
      for (const CompileError &Error : Unit.parse({}, nullptr).Errors)
        ++(*OldWarnings)[Error.Message];
    }
    llvm::StringMap<int> Allowed = OldWarnings.value_or(llvm::StringMap<int>());
    std::vector<CompileError> Errors;
    for (const CompileError &Error : Result.Errors)
      if (!Error.Promoted || --Allowed[Error.Message] < 0)
        Errors.push_back(Error);
    return Errors;
  }

  static const Proposal *ownerOf(const CompileError &Error,
                                 ArrayRef<OwnedEdit> Edits,
                                 const EditedFiles &Text) {
    for (const Position &Step : Error.Positions) {
      Position Where = Text.original(Step);
      for (const OwnedEdit &E : Edits)
        if (E.Length && E.Offset == Where.Offset && E.File == Where.File)
          return E.Owner;
    }
    return nullptr;
  }

  void blameErrors(ArrayRef<CompileError> Errors,
                   ArrayRef<const Proposal *> Fixes, const EditedFiles &Text,
                   CheckResult &Outcome) const {
    if (Errors.empty())
      return;
    std::vector<OwnedEdit> Edits = ownedEditsOf(Fixes, Files);
    for (const CompileError &Error : Errors) {
      // Of several equal warnings, any may be the new one.
      bool Ambiguous =
          Error.Promoted && OldWarnings && OldWarnings->contains(Error.Message);
      const Proposal *Owner = Ambiguous ? nullptr : ownerOf(Error, Edits, Text);
      Outcome.fail(Error.Syntactic ? nullptr : Owner,
                   "the rewritten code does not compile: " + Error.Message);
      if (Error.Syntactic) {
        Outcome.Suspect = Owner;
        break;
      }
    }
  }

  void blameCycles(ArrayRef<Finding> Left, ArrayRef<const Proposal *> Fixes,
                   const EditedFiles &Text, CheckResult &Outcome) const {
    llvm::StringMap<const Proposal *> Owners;
    for (const Proposal *P : Fixes)
      for (const Member &M : P->Members)
        Owners[keyOf(M)] = P;
    // A destructor that was implicit is now at the edit that added it.
    for (const OwnedEdit &E : ownedEditsOf(Fixes, Files))
      for (const Member &M : E.Owner->Members)
        if (StringRef(M.Name).contains("::~"))
          Owners.try_emplace(keyOf({E.File, E.Offset}, M.Name), E.Owner);
    for (const Finding &Found : Left)
      for (const Member &M : Found.Members)
        if (const Proposal *P =
                Owners.lookup(keyOf(Text.original(M.Where), M.Name)))
          Outcome.fail(P, "the rewritten '" + M.Name + "' is still recursive");
  }

  const Parser &Unit;
  const Sources &Files;
  /// How often the original text has each warning. Computed on first use.
  std::optional<llvm::StringMap<int>> OldWarnings;
};

} // namespace

std::vector<Fault> recheck(std::vector<const Proposal *> Fixes,
                           const Parser &Unit, const Sources &Files) {
  Checker Check(Unit, Files);
  std::vector<Fault> Faults;
  while (!Fixes.empty()) {
    CheckResult Outcome = Check.check(Fixes);
    if (Outcome.Symptom.empty())
      break;
    if (Outcome.Blamed.empty()) {
      Fault Found = Check.investigate(Fixes, Outcome);
      Outcome.fail(Found.Culprit, Found.Symptom);
    }
    for (const auto &[Culprit, Symptom] : Outcome.Blamed)
      Faults.push_back({Culprit, Symptom});
    llvm::erase_if(
        Fixes, [&](const Proposal *P) { return Outcome.Blamed.contains(P); });
  }
  return Faults;
}

} // namespace clang::unrecurse::tool
