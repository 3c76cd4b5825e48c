#include "rewriters/result/Positions.h"
#include "clang/Basic/FileManager.h"

namespace clang::unrecurse {

std::string pathOf(FileID File, const SourceManager &SM) {
  OptionalFileEntryRef Entry = SM.getFileEntryRefForID(File);
  return Entry ? SM.getFileManager().getCanonicalName(*Entry).str() : "";
}

Position positionOf(SourceLocation Where, const SourceManager &SM) {
  if (Where.isInvalid())
    return {};
  auto [File, Offset] = SM.getDecomposedLoc(SM.getFileLoc(Where));
  return {pathOf(File, SM), Offset, SM.getLineNumber(File, Offset),
          SM.getColumnNumber(File, Offset)};
}

} // namespace clang::unrecurse
