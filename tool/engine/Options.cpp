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

/// A value that is pasted into one line of the user's code.
static Error checkOneLine(StringRef Value) {
  return Value.find_first_of("\r\n") == StringRef::npos
             ? Error::success()
             : llvm::createStringError("the value has a line break");
}

/// Between parentheses, `<` and `>` may be operators, and so do not count.
static bool hasBalancedBrackets(StringRef Type) {
  static constexpr StringRef Opening = "<([{", Closing = ">)]}";
  std::string Due;
  for (char C : Type) {
    if ((C == '<' || C == '>') && StringRef(Due).contains(')'))
      continue;
    if (Opening.contains(C))
      Due.push_back(Closing[Opening.find(C)]);
    else if (Due.ends_with(C))
      Due.pop_back();
    else if (Closing.contains(C))
      return false;
  }
  return Due.empty();
}

static Error setStack(Configuration &Target, StringRef Value, StringRef) {
  Value = Value.trim();
  if (Error Problem = checkOneLine(Value))
    return Problem;
  if (!Value.empty() && Value.count('%') != 1)
    return llvm::createStringError(
        "'" + Value +
        "' must have exactly one '%' for the element type, as in "
        "'llvm::SmallVector<%, 16>'");
  if (!hasBalancedBrackets(Value))
    return llvm::createStringError("'" + Value + "' has unbalanced brackets");
  Target.Wanted.Stack = Value;
  return Error::success();
}

static Error setStackHeader(Configuration &Target, StringRef Value, StringRef) {
  Value = Value.trim();
  if (Error Problem = checkOneLine(Value))
    return Problem;
  bool Angled = Value.starts_with('<') && Value.ends_with('>');
  bool Quoted = Value.starts_with('"') && Value.ends_with('"');
  StringRef Name = Angled || Quoted ? Value.slice(1, Value.size() - 1) : Value;
  if (!Value.empty() &&
      (Name.empty() || Name.find_first_of("<>\"") != StringRef::npos))
    return llvm::createStringError(
        "'" + Value + "' is not a header: write name, \"name\" or <name>");
  Target.Wanted.StackHeader =
      Name == Value && !Name.empty() ? ("\"" + Name + "\"").str() : Value.str();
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
      {"stack", "Stack", "type",
       "Keep pending work in this C++ class, where % is the\nelement type "
       "(default: std::vector<%>)",
       setStack},
      {"stack-header", "StackHeader", "header",
       "The header to include for that class", setStackHeader},
  };
  return Entries;
}

} // namespace clang::unrecurse::tool
