#include "rewriters/Prelude.h"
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
      "HOOKS",    "UNUSED",  "MUSTTAIL",    "SLOT",       "REFERENCE_SLOT",
      "STACK",    "MACHINE", "SMALL_STACK", "BARE_STACK", "BARE_MACHINE",
      "DISPOSAL", "C_STACK", "C_MACHINE"};
  return ("#ifndef UNRECURSE_" + Names[static_cast<int>(Part)] + "_V1").str();
}

/// A part ends at the first `#endif` that an empty line and a directive follow.
static StringRef textOf(Support Part) {
  StringRef Rest = supportHeader().substr(supportHeader().find(guardOf(Part)));
  StringRef End = "#endif\n\n#";
  return Rest.contains(End) ? Rest.take_front(Rest.find(End) + End.size() - 2)
                            : Rest;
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
      Text += "\n" + textOf(Part).str();
  if (Text.empty())
    return Text;
  return "\n/* Support code for functions that unrecurse has rewritten. */\n"
         "/* clang-format off */" +
         Text + "/* clang-format on */\n" + endOfPastedSupport().str() + "\n";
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
  }
  StringRef Before = Contents.take_front(All.Offset);
  std::string Text;
  for (const std::string &Header : All.Includes)
    Text += "#include <" + Header + ">\n";
  if (Wanted.SupportHeader.empty())
    Text += pastedSupport(All, Before);
  else if (std::string Include = includeOfSupport(All.File, Wanted);
           !All.Parts.empty() && !Before.contains(Include))
    Text += Include + "\n";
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
