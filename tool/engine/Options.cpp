// The table of the options that the program and the clang-tidy module share.
#include "tool/engine/Configuration.h"
#include "tool/engine/Forms.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

namespace clang::unrecurse::tool {

using llvm::Error;

static Error notOneOf(StringRef Value, ArrayRef<StringRef> Known) {
  return llvm::createStringError("'" + Value +
                                 "' is not one of: " + llvm::join(Known, ", "));
}

Error checkRegex(StringRef Pattern) {
  std::string Problem;
  if (Pattern.empty() || llvm::Regex(Pattern).isValid(Problem))
    return Error::success();
  return llvm::createStringError("'" + Pattern +
                                 "' is not a regular expression: " + Problem);
}

static Error setAssume(Configuration &Target, StringRef Value, StringRef) {
  std::map<StringRef, bool Assumptions::*> Facts;
  for (auto [Name, Fact] : AssumptionNames)
    Facts[Name] = Fact;
  Target.Wanted.Assume = {};
  SmallVector<StringRef> Names;
  llvm::SplitString(Value, Names, ",; \n");
  for (StringRef Name : Names) {
    auto Fact = Facts.find(Name);
    if (Fact == Facts.end())
      return notOneOf(Name, llvm::to_vector(llvm::make_first_range(Facts)));
    Target.Wanted.Assume.*Fact->second = true;
  }
  return Error::success();
}

static Error setForm(Configuration &Target, StringRef Value, StringRef) {
  Target.Wanted.Forced.reset();
  SmallVector<StringRef> Known = {"cheapest"};
  for (const FormName &Each : FormNames) {
    if (!Each.CanBeForced)
      continue;
    Known.push_back(Each.Name);
    if (Each.Name == Value)
      Target.Wanted.Forced = Each.Shape;
  }
  return Value.empty() || llvm::is_contained(Known, Value)
             ? Error::success()
             : notOneOf(Value, Known);
}

static Error setFunction(Configuration &Target, StringRef Value, StringRef) {
  Target.Function = Value;
  return checkRegex(Value);
}

static Error setSupportHeader(Configuration &Target, StringRef Value,
                              StringRef Folder) {
  Target.Wanted.SupportHeader =
      Value.empty() ? "" : canonicalPath(Value, Folder);
  return Error::success();
}

static Error setFuse(Configuration &Target, StringRef Value, StringRef) {
  Target.Wanted.Fuse = Value == "true";
  return Value == "true" || Value == "false"
             ? Error::success()
             : notOneOf(Value, {"true", "false"});
}

static Error setMaxDepth(Configuration &Target, StringRef Value, StringRef) {
  long long Limit = 0;
  if (Value.getAsInteger(10, Limit) || Limit < 0)
    return llvm::createStringError("'" + Value +
                                   "' is not a depth; 0 means no limit");
  Target.Wanted.MaxDepth = Limit;
  return Error::success();
}

ArrayRef<OptionEntry> allOptions() {
  static constexpr OptionEntry Entries[] = {
      {"assume", "Assume", "a,b",
       "Facts that the code cannot show: distinct-nodes,\nplain-values, "
       "associative-float",
       setAssume},
      {"form", "Form", "form",
       "Use this form where a cheaper one would do: "
       "frames,\naccumulator-parameter (default: cheapest)",
       setForm},
      {"fuse", "Fuse", "",
       "Also join a list's builder and its consumer in one loop", setFuse},
      {"max-depth", "MaxDepth", "n",
       "Make rewritten code stop where calls would nest deeper", setMaxDepth},
      {"function", "Function", "regex",
       "Only groups with a function whose name matches", setFunction},
      {"support-header", "SupportHeader", "path",
       "Keep support code in this header, instead of pasting\nit into each "
       "file",
       setSupportHeader},
  };
  return Entries;
}

} // namespace clang::unrecurse::tool
