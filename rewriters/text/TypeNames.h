// Spells types so that they mean the same at the top of a function, with any
// compiler and standard library.
#ifndef UNRECURSE_REWRITERS_TEXT_TYPENAMES_H
#define UNRECURSE_REWRITERS_TEXT_TYPENAMES_H

#include "matchers/function/Function.h"
#include "rewriters/text/Layout.h"
#include "llvm/ADT/StringSet.h"

namespace clang::unrecurse {

class TypeNames {
public:
  TypeNames(const Function &F, const Layout &Style);

  /// Declares \p Declarator, which may be empty, as a \p T. None if the type
  /// has no name that could be used here. \p Written is the declaration that
  /// the type comes from, whose own words are preferred.
  std::optional<std::string> spell(QualType T, std::string Declarator = "",
                                   const VarDecl *Written = nullptr) const;

  /// \p Type, then \p Declarator, with the star where the file has it.
  std::string join(StringRef Type, StringRef Declarator) const;

  /// The class of which the function is a member.
  std::string ownClass() const;

private:
  bool mentionsVariable(StringRef Text) const;
  std::optional<std::string> spell(QualType T, std::string Declarator,
                                   TypeLoc Written) const;
  std::optional<std::string> boundOf(const ArrayType *Array,
                                     const Expr *Written) const;
  std::optional<std::string> spellFunction(const FunctionType *T,
                                           const std::string &Declarator) const;
  std::optional<std::string>
  spellMemberPointer(const MemberPointerType *T,
                     const std::string &Declarator) const;
  std::optional<std::string>
  valueArgument(const TemplateArgument &Argument) const;
  bool meansTheSameAtTop(const Expr *Constant) const;
  std::optional<std::string> nameOfType(const Type *T) const;
  std::optional<std::string> nameOfTypedef(const TypedefNameDecl *Alias) const;
  std::optional<std::string> nameOfTag(const TagDecl *Tag) const;
  std::optional<std::string> qualified(const NamedDecl *D) const;
  std::optional<std::string> arguments(ArrayRef<TemplateArgument> List) const;
  std::optional<std::string> textOf(SourceRange Range) const;

  const Function &F;
  const Layout &Style;
  /// These hide types of the same name, as in `node *node`.
  llvm::StringSet<> VariableNames;
};

} // namespace clang::unrecurse

#endif
