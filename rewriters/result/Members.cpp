#include "rewriters/result/Members.h"
#include "matchers/legality/Recursion.h"
#include "rewriters/result/Positions.h"
#include "clang/AST/ASTLambda.h"

namespace clang::unrecurse {

Member describeMember(const NamedDecl *D, std::string Name,
                      std::string Signature) {
  const SourceManager &SM = D->getASTContext().getSourceManager();
  CharSourceRange Extent = SM.getExpansionRange(D->getSourceRange());
  return {std::move(Name),
          D->getQualifiedNameAsString(),
          std::move(Signature),
          positionOf(D->getLocation(), SM),
          positionOf(Extent.getBegin(), SM).Line,
          positionOf(Extent.getEnd(), SM).Line};
}

Member describeMember(const FunctionDecl *F, const UserCode &Code) {
  PrintingPolicy Policy = F->getASTContext().getPrintingPolicy();
  Policy.AnonymousTagLocations = false;
  Member Described =
      describeMember(F, displayName(F, Code), F->getType().getAsString(Policy));
  // Clang's name for a lambda contains its position, which edits change.
  if (isLambdaCallOperator(F))
    Described.QualifiedName = Described.Name;
  return Described;
}

} // namespace clang::unrecurse
