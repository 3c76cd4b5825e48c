#include "rewriters/result/Prelude.h"
#include "rewriters/text/Tokens.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include <filesystem>

namespace clang::unrecurse {

using llvm::StringRef;

StringRef supportHeader() {
  static constexpr StringRef Text =
#include "SupportHeader.inc"
      ;
  return Text;
}

StringRef endOfPastedSupport() {
  return "/* End of the support code for unrecurse. */";
}

static std::string guardOf(Support Part) {
  static constexpr StringRef Names[] = {
      "HOOKS",          "UNUSED",     "MUSTTAIL",     "SLOT",
      "REFERENCE_SLOT", "STACK",      "MACHINE",      "SMALL_STACK",
      "BARE_MEMORY",    "BARE_STACK", "BARE_MACHINE", "DISPOSAL",
      "C_STACK",        "C_MACHINE"};
  return ("#ifndef UNRECURSE_" + Names[static_cast<int>(Part)] + "_V1").str();
}

/// The lines of the header from \p Start to the first `#endif` that an empty
/// line and a directive follow.
static StringRef sectionFrom(StringRef Start) {
  StringRef Rest = supportHeader().substr(supportHeader().find(Start));
  StringRef End = "#endif\n\n#";
  return Rest.contains(End) ? Rest.take_front(Rest.find(End) + End.size() - 2)
                            : Rest;
}

/// Compilers warn of unused macros in a source file, and a test counts as a
/// use.
static std::string usesOfMacrosIn(StringRef Text) {
  std::set<std::string> Tests;
  for (StringRef Line : llvm::split(Text, '\n'))
    if (Line.consume_front("#define "))
      Tests.insert("defined " + tokensOf(Line).front().Text.str());
  return "#if " + llvm::join(Tests, " && ") +
         "\n#endif /* For -Wunused-macros. */\n";
}

/// A part to be pasted. It has the pragmas that the header has around them all.
static std::string textOf(Support Part) {
  StringRef Whole = sectionFrom(guardOf(Part));
  StringRef Code = Whole.split('\n').second.split('\n').second;
  std::string Text = Whole.drop_back(Code.size()).str();
  Code.consume_back("#endif\n");
  bool HasOnlyMacros = Part <= Support::MustTail;
  if (!HasOnlyMacros)
    Text += sectionFrom("#ifdef __GNUC__\n#pragma GCC diagnostic push");
  Text += Code;
  if (!HasOnlyMacros)
    Text += sectionFrom("#ifdef __GNUC__\n#pragma GCC diagnostic pop");
  return Text + usesOfMacrosIn(Whole) + "#endif\n";
}

static std::set<std::string> wordsOf(StringRef Text) {
  // The user may well mean to redirect these.
  static constexpr StringRef OfTheLibrary[] = {"NULL", "abort", "free",
                                               "malloc", "size_t"};
  std::set<std::string> Words;
  for (const TextToken &Each : tokensOf(Text))
    if (Each.IsWord && !Each.Text.starts_with("_") &&
        !Each.Text.starts_with("UNRECURSE_") &&
        !llvm::is_contained(OfTheLibrary, Each.Text))
      Words.insert(Each.Text.str());
  return Words;
}

const std::set<std::string> &supportWords() {
  static const std::set<std::string> Words = wordsOf(supportHeader());
  return Words;
}

/// \p Lines, during which those of \p Macros that are \p Words are undefined.
static std::string withoutMacros(std::string Lines,
                                 const std::set<std::string> &Words,
                                 const std::set<std::string> &Macros) {
  std::string Hide;
  for (const std::string &Name : Macros)
    if (!Lines.empty() && Words.contains(Name)) {
      Hide += "#pragma push_macro(\"" + Name + "\")\n";
      // The test keeps -Wunused-macros quiet about one whose uses are still to
      // come.
      Hide += "#ifdef " + Name + "\n#undef " + Name + "\n#endif\n";
      Lines += "#pragma pop_macro(\"" + Name + "\")\n";
    }
  return Hide + Lines;
}

/// Also those that only another configuration defines.
static void addMacrosDefinedIn(StringRef Text, std::set<std::string> &Macros) {
  std::vector<TextToken> Tokens = tokensOf(Text);
  for (size_t I = 1; I < Tokens.size(); ++I)
    if (Tokens[I].InDirective && Tokens[I - 1].Text == "define")
      Macros.insert(Tokens[I].Text.str());
}

static std::string includeOfSupport(StringRef File, const Settings &Wanted) {
  std::filesystem::path Header(Wanted.SupportHeader);
  return "#include \"" +
         Header.lexically_relative(llvm::sys::path::parent_path(File).str())
             .generic_string() +
         "\"";
}

static std::string pastedSupport(const Prelude &All, StringRef Before) {
  std::string Text;
  for (Support Part : All.Parts)
    if (!Before.contains(guardOf(Part)))
      Text += (Text.empty() ? "" : "\n") + textOf(Part);
  if (Text.empty())
    return Text;
  return "\n/* Support code for functions that unrecurse has rewritten. */\n"
         "/* clang-format off */\n" +
         withoutMacros(Text, wordsOf(Text), All.Macros) +
         "/* clang-format on */\n" + endOfPastedSupport().str() + "\n";
}

static std::string withLineEnds(StringRef Text, StringRef Before,
                                StringRef After) {
  bool Windows = Before.contains('\n')
                     ? Before.ends_with("\r\n")
                     : After.split('\n').first.ends_with("\r");
  return Windows ? llvm::join(llvm::split(Text, '\n'), "\r\n") : Text.str();
}

std::optional<Edit> preludeEdit(llvm::ArrayRef<Prelude> Needs,
                                StringRef Contents, const Settings &Wanted) {
  if (Needs.empty())
    return std::nullopt;
  Prelude All = Needs.front();
  for (const Prelude &Each : Needs) {
    All.Offset = std::min(All.Offset, Each.Offset);
    All.Includes.insert(Each.Includes.begin(), Each.Includes.end());
    All.Parts.insert(Each.Parts.begin(), Each.Parts.end());
    All.Macros.insert(Each.Macros.begin(), Each.Macros.end());
  }
  StringRef Before = Contents.take_front(All.Offset);
  addMacrosDefinedIn(Before, All.Macros);
  std::string Text;
  for (const std::string &Header : All.Includes)
    Text += "#include " +
            (llvm::isAlpha(Header[0]) ? "<" + Header + ">" : Header) + "\n";
  Text = withoutMacros(Text, supportWords(), All.Macros);
  if (Wanted.SupportHeader.empty())
    Text += pastedSupport(All, Before);
  else if (std::string Include = includeOfSupport(All.File, Wanted);
           !All.Parts.empty() && !Before.contains(Include))
    Text += withoutMacros(Include + "\n", supportWords(), All.Macros);
  if (Text.empty())
    return std::nullopt;
  // Where it joins no other directive, it is a paragraph of its own.
  StringRef Above = Before.drop_back(Before.ends_with("\n"));
  if (!Above.substr(Above.rfind('\n') + 1).contains('#'))
    Text = StringRef(Text).ltrim('\n').str() + "\n";
  return Edit{All.File, All.Offset, 0,
              withLineEnds(Text, Before, Contents.drop_front(All.Offset))};
}

} // namespace clang::unrecurse
