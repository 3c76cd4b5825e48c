#include "rewriters/text/TargetLanguage.h"
#include "rewriters/text/Layout.h"

namespace clang::unrecurse {

std::string TargetLanguage::null() const {
  if (Opts.CPlusPlus)
    return "nullptr";
  return PP.isMacroDefined("NULL") ? "NULL" : "0";
}

std::string TargetLanguage::comment(const Twine &Text) const {
  return pick("/* " + hang(Text.str(), "   ") + " */\n",
              "// " + hang(Text.str(), "// ") + "\n");
}

std::string TargetLanguage::cast(const Twine &Type, const Twine &Operand,
                                 StringRef Kind) const {
  return pick("(" + Type + ")", Kind + "<" + Type + ">") + "(" + Operand.str() +
         ")";
}

std::string TargetLanguage::reinterpretCast(const Twine &Type,
                                            const Twine &Operand) const {
  return pick("(" + Type + ")" + Operand,
              cast(Type, Operand, "reinterpret_cast"));
}

std::string TargetLanguage::stackCall(StringRef Stack, StringRef Verb,
                                      const std::string &Frame) const {
  std::string Size = Frame.empty() ? "" : ", sizeof *" + Frame;
  return pick("unrecurse_" + Verb + "(&" + Stack + Size + ")",
              Stack + "." + Verb + "()");
}

} // namespace clang::unrecurse
