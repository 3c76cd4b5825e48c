// How functions and types may differ when the file is compiled with other
// macros defined. A rewrite has to be right in those configurations too.
#ifndef UNRECURSE_MATCHERS_CONFIGURATIONS_CONFIGURATIONS_H
#define UNRECURSE_MATCHERS_CONFIGURATIONS_CONFIGURATIONS_H

#include "matchers/ast/Syntax.h"
#include "matchers/preprocessor/UnseenCode.h"

namespace clang::unrecurse {

/// The parts of a function's text that depend on the configuration.
struct Variants {
  FileID File;
  /// In source order.
  std::vector<UnseenCode> Unseen;
  /// Conditionals and macro uses, which another configuration may leave out.
  std::vector<Span> Optional;
  /// Macro uses whose arguments another configuration may turn into strings.
  std::vector<Span> Quoted;

  /// Whether one of the Optional spans begins in \p Text.
  bool anyIn(Span Text) const;
};

class Configurations {
public:
  explicit Configurations(Preprocessor &PP) : Files(PP) {}

  /// The variants of the body of \p F, and of a constructor's initializers.
  const Variants &of(const FunctionDecl *F);
  /// The unseen code of \p F that overlaps \p Range.
  SmallVector<const UnseenCode *, 2> unseenIn(SourceRange Range,
                                              const FunctionDecl *F);

  /// Whether another branch of a conditional may declare \p D differently.
  bool mayBeRedefined(const NamedDecl *D);
  /// Whether one of those declarations of \p F spells another result type.
  bool mayHaveOtherResult(const FunctionDecl *F);
  /// Whether a typedef in \p T is a reference in only some configurations.
  bool mayBeReference(QualType T);
  /// Whether a conditional may declare \p Name in \p Class or in a base.
  bool mayBeMember(StringRef Name, const CXXRecordDecl *Class);
  /// Whether some configuration compiles one of the two without the other.
  bool mayBeSeparated(const Decl *A, const Decl *B);

  enum class Variation { None, OtherScalar, Any };
  /// How much \p T, or a subobject of it, may differ in other configurations.
  Variation variationOf(QualType T);

  Preprocessing Files;

private:
  Variation variationOf(const TypedefNameDecl *Alias);
  Variation variationOf(const CXXRecordDecl *Class);

  std::map<SourceLocation, Variants> Functions;
  llvm::DenseMap<const CXXRecordDecl *, Variation> Classes;
};

} // namespace clang::unrecurse

#endif
