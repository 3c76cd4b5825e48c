#include "rewriters/text/Neighbours.h"
#include "clang/Basic/SourceManager.h"

namespace clang::unrecurse {

SourceLocation startOf(const FunctionDecl *F, const SourceManager &SM) {
  SourceLocation Start = SM.getExpansionLoc(F->getOuterLocStart());
  if (const FunctionTemplateDecl *Template = F->getDescribedFunctionTemplate())
    Start = std::min(Start, SM.getExpansionLoc(Template->getBeginLoc()));
  return Start;
}

void insertAbove(const FunctionDecl *F, StringRef Lines, const Layout &Style,
                 Job &J) {
  const SourceManager &SM = J.sources();
  auto [File, Offset] = SM.getDecomposedLoc(startOf(F, SM));
  StringRef Text = SM.getBufferData(File);
  std::string Indent = indentationAt(Text, Offset).str();

  bool OwnLine = startsLine(Text, Offset);
  J.replace(
      SM.getComposedLoc(File, OwnLine ? aboveComments(Text, Offset) : Offset),
      0, (OwnLine ? Indent : "") + Style.finish(Lines, Indent));
}

void markAsUnused(const FunctionDecl *F, Job &J) {
  J.require(F, Support::Unused);
  J.replace(J.sources().getExpansionLoc(F->getInnerLocStart()), 0,
            "UNRECURSE_UNUSED ");
}

} // namespace clang::unrecurse
