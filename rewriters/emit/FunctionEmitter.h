// The state that the writers of one function's new body share.
#ifndef UNRECURSE_REWRITERS_EMIT_FUNCTIONEMITTER_H
#define UNRECURSE_REWRITERS_EMIT_FUNCTIONEMITTER_H

#include "rewriters/emit/Declarations.h"
#include "rewriters/emit/ExprPrinter.h"
#include "rewriters/emit/Names.h"

namespace clang::unrecurse {

/// Where the variables that outlast a step live.
enum class Home { Locals, Frame };

struct FunctionEmitter {
  FunctionEmitter(RewriteContext &RC, const Plan &P, Home Lives);

  RewriteContext &RC;
  const Plan &P;
  const Function &F;
  const TargetLanguage &Lang;
  Home Lives;
  Layout Style;
  Source Text;
  Names Name;
  TypeNames Types;
  ExprPrinter Print;
  Declarations Declare;

  void refuse(SourceLocation Where, const Twine &Why,
              const Twine &Advice = "") {
    RC.Outcome.refuse(Where, Why, Advice);
  }
  void include(StringRef Header) { RC.include(F.decl(), Header); }
  void require(Support Part) { RC.require(F.decl(), Part); }
  /// \p Name from the support code, as this function can write it.
  std::string support(StringRef Name) const {
    return supportName(F.decl(), Name);
  }

  /// The member \p Field of the current frame.
  std::string inFrame(const Twine &Field);
  std::string moved(const Twine &Object);
  /// A switch over all values of a generated enumeration. \p LastLabel is the
  /// label of the last of \p Cases.
  std::string switchOver(const Twine &Operand, StringRef Cases,
                         StringRef LastLabel) const;
  /// Stops the function if a call would nest more than the limit allows;
  /// \p Depth says how deep. Empty without a limit.
  std::string checkDepth(const Twine &Depth);
  /// The type of a stack of \p Frame from the support code.
  std::string stackOf(const std::string &Frame);

  /// The hoisted declarations and the type aliases. Call it last, since writing
  /// other text adds aliases.
  std::string preamble(bool AsStatic = false);
  /// Declares, as locals, the variables that outlast a step.
  std::string declareLocals();
  /// `(void)x;` for the parameters and variables that are no longer read.
  std::string silenceUnused();
  /// Keeps the aliases and copies of parameters from shadowing them. For a body
  /// that stays in its function.
  void renameAliasedParameters();
  /// Lets the parameters be assigned.
  void dropConstFromParameters();
  /// Replaces the body by \p Lines, and puts \p After below the function.
  void replaceBody(StringRef Lines, StringRef After = "");
};

/// The declaration of a count of nested calls, without a value.
inline std::string depthCounter(StringRef Name) {
  return "unsigned long long " + Name.str();
}

} // namespace clang::unrecurse

#endif
