// What the language of the user's file allows generated code to use, and how
// that is spelled. Nothing else in rewriters/ tests for a language or a level.
#ifndef UNRECURSE_REWRITERS_TEXT_TARGETLANGUAGE_H
#define UNRECURSE_REWRITERS_TEXT_TARGETLANGUAGE_H

#include "clang/Lex/Preprocessor.h"

namespace clang::unrecurse {

class TargetLanguage {
public:
  explicit TargetLanguage(Preprocessor &PP) : PP(PP), Opts(PP.getLangOpts()) {}

  /// Constructors, destructors, member initializers and overloaded operators.
  bool hasClasses() const { return Opts.CPlusPlus; }
  /// Without templates, frames go on the C stack of the support code.
  bool hasTemplates() const { return Opts.CPlusPlus; }
  bool hasReferences() const { return Opts.CPlusPlus; }
  bool hasMoves() const { return Opts.CPlusPlus; }
  bool hasLambdas() const { return Opts.CPlusPlus; }
  bool hasDecltype() const { return Opts.CPlusPlus; }
  bool hasNamespaces() const { return Opts.CPlusPlus; }
  bool hasNamedCasts() const { return Opts.CPlusPlus; }
  bool hasScopedEnums() const { return Opts.CPlusPlus; }
  bool hasCompoundLiterals() const { return !Opts.CPlusPlus; }
  bool hasNoexceptInTypes() const { return Opts.CPlusPlus17; }
  bool hasConstexprAddressOf() const { return Opts.CPlusPlus17; }
  bool movesReturnedReferences() const { return Opts.CPlusPlus20; }
  bool mergesInlineDefinitions() const { return Opts.CPlusPlus; }
  bool canReturnVoidExpression() const { return Opts.CPlusPlus; }
  bool needsTagKeywords() const { return !Opts.CPlusPlus; }
  /// A parameter needs a name, and an empty list needs `void`.
  bool needsExplicitParameters() const { return !Opts.CPlusPlus; }
  bool prefersSnakeCase() const { return !Opts.CPlusPlus; }

  std::string null() const;
  std::string boolType() const { return pick("int", "bool"); }
  std::string boolean(bool Value) const {
    return Value ? pick("1", "true") : pick("0", "false");
  }
  std::string emptyInitializer() const { return pick("{0}", "{}"); }
  std::string alignAs() const { return pick("_Alignas", "alignas"); }
  std::string intPtrType() const { return pick("intptr_t", "std::intptr_t"); }
  std::string intPtrHeader() const { return pick("stdint.h", "cstdint"); }
  /// A reference, or the pointer that stands in for one, and its member access.
  std::string reference() const { return pick("*", "&"); }
  std::string memberAccess() const { return pick("->", "."); }
  /// \p Text may have several lines. The result ends with a line feed.
  std::string comment(const Twine &Text) const;

  /// \p Kind is the named cast that is used where there are such.
  std::string cast(const Twine &Type, const Twine &Operand,
                   StringRef Kind = "static_cast") const;
  /// \p Operand must be a unary expression.
  std::string reinterpretCast(const Twine &Type, const Twine &Operand) const;

  /// The type of a generated struct or enum, and the head of its definition.
  std::string tagType(StringRef Keyword, const Twine &Name) const {
    return pick(Keyword + " " + Name, Name);
  }
  std::string structHead(const Twine &Type) const {
    return pick(Type, "struct " + Type);
  }
  std::string enumHead(const Twine &Type) const {
    return pick(Type, "enum class " + Type);
  }
  std::string enumerator(const Twine &Type, const Twine &Name) const {
    return pick(Name, Type + "::" + Name);
  }

  /// Calls the operation \p Verb of a stack from the support code. \p Frame
  /// names a pointer to a frame, for the operations that need its size.
  std::string stackCall(StringRef Stack, StringRef Verb,
                        const std::string &Frame = "") const;
  std::string stackDepth(const Twine &Stack) const {
    return pick(Stack + ".depth", Stack + ".size()");
  }

private:
  std::string pick(const Twine &InC, const Twine &InCxx) const {
    return (Opts.CPlusPlus ? InCxx : InC).str();
  }

  Preprocessor &PP;
  const LangOptions &Opts;
};

} // namespace clang::unrecurse

#endif
