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

// In AlternativeDecls.cpp.

/// A mention of a name in another branch, from one semicolon to the next.
struct AlternativeDecl {
  ArrayRef<RawToken> Tokens;
  /// The type and specifiers before the name; empty if it is not declared here.
  ArrayRef<RawToken> Head;
};

/// The declarations that may replace \p D. None if another branch may include
/// a header in its place, which could declare anything.
std::optional<SmallVector<AlternativeDecl, 1>>
alternativesOf(const NamedDecl *D, Preprocessing &Files);

// In VaryingTypes.cpp.

/// Whether the token at \p Where comes from the body of a macro that may have
/// another definition.
bool comesFromVaryingMacro(SourceLocation Where, Preprocessing &Files);

/// Whether such a macro names the type that \p Info is built from.
bool isNamedByVaryingMacro(const TypeSourceInfo *Info, Preprocessing &Files);
bool hasResultOfVaryingMacro(const FunctionDecl *F, Preprocessing &Files);

/// Whether \p Range names such a macro, or a constant that may have another
/// value. Names are looked up from \p Scope. \p Depth limits the recursion.
bool namesVaryingConstant(SourceRange Range, const DeclContext *Scope,
                          Configurations &Configs, unsigned Depth = 0);

/// Whether a macro or a constant chooses the class that \p Written names, as in
/// `LOCK`, `Tracer<TRACING>` or `std::conditional_t<Tracing, A, B>`.
bool mayNameOtherClass(const TypeSourceInfo *Written, const DeclContext *Scope,
                       Configurations &Configs);

/// Whether \p E may have another type in another configuration.
bool mayHaveOtherTypeElsewhere(const Expr *E, Configurations &Configs);

// In VaryingCalls.cpp.

/// Whether \p Call, in \p Scope, may reach another function or get other
/// default arguments, even though its callee has a single definition.
bool mayCallOtherFunction(const Expr *Call, const DeclContext *Scope,
                          Configurations &Configs);

/// Whether another declaration of \p F has a reference among its parameters.
bool mayTakeReference(const FunctionDecl *F, Preprocessing &Files);

/// Whether an overload that only another configuration has may fit \p Arguments
/// better than \p F does.
bool mayLoseToOverload(const FunctionDecl *F, ArrayRef<const Expr *> Arguments,
                       Preprocessing &Files);

/// Whether another configuration may put \p Specifier into the head of \p F.
bool mayHaveSpecifier(const FunctionDecl *F, StringRef Specifier,
                      Preprocessing &Files);
/// Whether \p F is not virtual here, but may be overridden elsewhere.
bool mayBecomeVirtual(const FunctionDecl *F, Preprocessing &Files);

} // namespace clang::unrecurse

#endif
