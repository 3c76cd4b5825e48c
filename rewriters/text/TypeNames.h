// Spells types so that they mean the same at the top of a function, with any
// compiler and standard library.
#ifndef UNRECURSE_REWRITERS_TEXT_TYPENAMES_H
#define UNRECURSE_REWRITERS_TEXT_TYPENAMES_H

#include "matchers/function/Function.h"
#include "rewriters/text/Layout.h"
#include "rewriters/text/TargetLanguage.h"
#include "llvm/ADT/StringSet.h"

namespace clang::unrecurse {

/// The text for a type; none if the type has no name that could be used.
using Spelling = std::optional<std::string>;

/// `unrecurse::Name` for code in \p Scope, with a leading `::` where another
/// `unrecurse` would hide the namespace of the support code.
std::string supportName(const DeclContext *Scope, StringRef Name);

/// `&` or `&&` if \p T is such a reference; else empty.
std::string referenceSuffix(QualType T);

class TypeNames {
public:
  TypeNames(const Function &F, const Layout &Style, const TargetLanguage &Lang);

  /// Declares \p Declarator, which may be empty, as a \p T. \p Written is the
  /// declaration that the type comes from, whose own spelling is preferred.
  Spelling spell(QualType T, std::string Declarator = "",
                 const VarDecl *Written = nullptr) const;

  /// \p Type, then \p Declarator, with the star where the file has it.
  std::string join(StringRef Type, StringRef Declarator) const;

  /// The class of which the function is a member.
  std::string ownClass() const;

private:
  bool mentionsVariable(StringRef Text) const;
  Spelling spell(QualType T, std::string Declarator, TypeLoc Written) const;
  Spelling boundOf(const ArrayType *Array, const Expr *Written) const;
  Spelling spellFunction(const FunctionType *T,
                         const std::string &Declarator) const;
  Spelling spellMemberPointer(const MemberPointerType *T,
                              const std::string &Declarator) const;
  Spelling argument(const TemplateArgument &Argument) const;
  bool meansTheSameAtTop(const Expr *Constant) const;
  Spelling nameOfType(const Type *T) const;
  Spelling nameOfTypedef(const TypedefNameDecl *Alias) const;
  Spelling nameOfTag(const TagDecl *Tag) const;
  Spelling qualified(const NamedDecl *D) const;
  Spelling arguments(ArrayRef<TemplateArgument> List) const;
  StringRef sourceText(SourceRange Range) const;
  Spelling textOf(SourceRange Range) const;

  const Function &F;
  const Layout &Style;
  const TargetLanguage &Lang;
  /// These hide types of the same name, as in `node *node`.
  llvm::StringSet<> VariableNames;
};

} // namespace clang::unrecurse

#endif
