#include "test/support/Snippet.h"
#include "clang/Frontend/ASTUnit.h"
#include "clang/Tooling/Tooling.h"

namespace clang::unrecurse::test {

Snippet::Snippet(StringRef Code, const Settings &Wanted)
    : AST(tooling::buildASTFromCodeWithArgs(Code, {"-std=c++17", "-w"})) {
  if (!AST || AST->getDiagnostics().hasErrorOccurred())
    throw std::invalid_argument("the snippet does not compile");
  TheUnit.emplace(AST->getASTContext(), AST->getPreprocessor(), Wanted);
}

Snippet::~Snippet() = default;

const Function &Snippet::function(StringRef Name) {
  for (const FunctionDecl *Each : TheUnit->Code.definitions())
    if (nameOf(Each) == Name)
      return Functions.emplace_back(Each, *TheUnit);
  throw std::invalid_argument("the snippet does not define " + Name.str());
}

const Recursion &Snippet::recursion() {
  Verdict Outcome;
  if (!Cycle)
    Cycle.emplace(TheUnit->Groups.at(0), *TheUnit, Outcome);
  if (Outcome.refused())
    throw std::invalid_argument(Outcome.refusal()->Reason);
  return *Cycle;
}

} // namespace clang::unrecurse::test
