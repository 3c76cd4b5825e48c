// Declares the variables of a plan, and gives them their first values.
#ifndef UNRECURSE_REWRITERS_EMIT_DECLARATIONS_H
#define UNRECURSE_REWRITERS_EMIT_DECLARATIONS_H

#include "matchers/lowering/Plan.h"
#include "rewriters/text/TypeNames.h"

namespace clang::unrecurse {

struct FunctionEmitter;
using Origin = Variable::Origin;
using StorageKind = Variable::StorageKind;

class Declarations {
public:
  explicit Declarations(FunctionEmitter &FE) : FE(FE) {}

  /// Declares \p Declarator with the type of the object that \p V stands for.
  std::string object(const Variable &V, const Twine &Declarator = "");
  /// The same, but const.
  std::string constant(const Variable &V, const Twine &Declarator);
  /// What `decltype` gives for the name of \p V in the source.
  std::string declaredType(const Variable &V);
  /// A reference where the source of \p V is an lvalue, and else a value.
  std::string heldType(const Variable &V);
  /// Spells \p Type so that it can precede a declarator.
  std::string asSpecifier(const std::string &Type);
  /// Declares \p Name as what holds \p V: a value, a pointer or a slot.
  std::string storage(const Variable &V, const Twine &Name);
  /// \p V as a variable at the top of the function, with a harmless value.
  std::string local(const Variable &V);
  std::string zero(const Variable &V) const;
  /// The `using` declarations that the above have called for.
  const std::string &aliases() const { return Aliases; }
  /// False while text is written that stands above the aliases.
  bool MayUseAliases = true;

  /// The type of the function's result, and a variable that could hold one.
  std::string resultType();
  const Variable &result();
  std::string likeResult(const Twine &Declarator) {
    return object(result(), Declarator);
  }
  /// The member of a shared frame that takes results like \p V.
  const std::string &resultField(const Variable &V);
  const std::vector<std::string> &resultFields() const { return ResultFields; }

  /// The statement that gives the target of \p Initialize its value.
  std::string initialization(const Op &Initialize);
  /// Gives \p V the value \p From, at \p Place.
  std::string store(const Variable &V, const std::string &Place,
                    const Value &From);
  /// The right-hand side of an assignment of \p From to a variable like \p V.
  std::string assignable(const Variable &V, const Value &From);
  /// Declares the reference by which an aliased variable keeps its name.
  std::string alias(const Variable &V);

  bool isArray(const Variable &V) const;
  /// An expression of the type of \p Named, for use in a decltype.
  std::string placeholderFor(const Variable &V, const ValueDecl *Named);
  /// Where the iterator \p At starts or ends in the range \p Range.
  std::string rangeBound(const Variable &At, const std::string &Range);

private:
  Spelling spelled(const Variable &V, const std::string &Declarator);
  Spelling iteratorType(const Variable &V);
  std::string asDeclared(const Variable &V, const Twine &Declarator);
  void refuseUnnamedType(const Variable &V, StringRef Advice = "");
  std::string slotType(const Variable &V);
  std::string expressionOfType(const Variable &V);
  std::string writtenDecltype(const Variable &V, const Expr *Operand);
  std::string deduced(const Variable &V);
  std::string trait(StringRef Name, const Twine &Type);
  std::string aliasFor(const Variable &V, const std::string &Type);
  std::string declaration(const Op &Initialize);
  std::string asWritten(const Variable &V);
  std::string declaredName(const Variable &V);

  FunctionEmitter &FE;
  std::string Aliases;
  llvm::StringMap<std::string> AliasByType;
  std::optional<Variable> Result;
  llvm::StringMap<std::string> ResultFieldByType;
  std::vector<std::string> ResultFields;
};

} // namespace clang::unrecurse

#endif
