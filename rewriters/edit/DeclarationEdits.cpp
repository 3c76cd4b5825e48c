// Edits in front of a function's declaration.
#include "matchers/preprocessor/MacroVariants.h"
#include "rewriters/edit/Relocation.h"

namespace clang::unrecurse {

/// How many tokens at the end of \p Before are one `[[attribute]]`, or a macro
/// that stands for attributes in some configuration.
static size_t lengthOfAttribute(ArrayRef<RawToken> Before, FileID File,
                                Preprocessing &Files) {
  if (Before.empty())
    return 0;
  size_t Length = 1;
  for (int Depth = nestingOf(Before.back().Kind);
       Depth < 0 && Before.back().Kind != tok::r_brace &&
       Length < Before.size();)
    Depth += nestingOf(Before[Before.size() - ++Length].Kind);
  Length += Before.back().Kind == tok::r_paren;
  ArrayRef<RawToken> Last = Before.take_back(Length);
  std::vector<RawToken> Expanded = expandAllVariants(
      Last, Files.PP.getSourceManager().getComposedLoc(File, Last[0].At.Begin),
      Files);
  llvm::erase_if(Expanded,
                 [](const RawToken &Each) { return Each.Kind == tok::semi; });
  bool IsAttribute = !Expanded.empty() && !Expanded[0].Text.contains("ragma") &&
                     withoutAttributes(Expanded).empty();
  return IsAttribute ? Last.size() : 0;
}

SourceLocation startOf(const FunctionDecl *F, const RewriteContext &RC) {
  const SourceManager &SM = RC.sources();
  Preprocessing &Files = RC.TU.TheUnit.Configs.Files;
  SourceLocation Start = SM.getExpansionLoc(F->getOuterLocStart());
  if (const FunctionTemplateDecl *Template = F->getDescribedFunctionTemplate())
    Start = std::min(Start, SM.getExpansionLoc(Template->getBeginLoc()));
  auto [File, Offset] = SM.getDecomposedLoc(Start);
  ArrayRef<RawToken> Before =
      itemsIn(Files.outlineOf(File).Tokens, {0, Offset});
  while (size_t Length = lengthOfAttribute(Before, File, Files)) {
    SourceLocation Earlier =
        SM.getComposedLoc(File, Before.take_back(Length)[0].At.Begin);
    Before = Before.drop_back(Length);
    if (Files.branchAround(Earlier) == Files.branchAround(Start))
      Start = Earlier;
  }
  return Start;
}

void insertAbove(const FunctionDecl *F, StringRef Lines, const Layout &Style,
                 RewriteContext &RC) {
  const SourceManager &SM = RC.sources();
  auto [File, Offset] = SM.getDecomposedLoc(startOf(F, RC));
  StringRef Text = SM.getBufferData(File);
  std::string Indent = indentationAt(Text, Offset).str();

  bool OwnLine = startsLine(Text, Offset);
  RC.replace(
      SM.getComposedLoc(File, OwnLine ? aboveComments(Text, Offset) : Offset),
      0, (OwnLine ? Indent : "") + Style.finish(Lines, Indent));
}

void markAsUnused(const FunctionDecl *F, RewriteContext &RC) {
  RC.require(F, Support::Unused);
  RC.replace(RC.sources().getExpansionLoc(F->getInnerLocStart()), 0,
             "UNRECURSE_UNUSED ");
}

} // namespace clang::unrecurse
