// Finds where includes and support code can go in a file: after its leading
// includes, outside any namespace, and outside any #if that does not also
// enclose the code that needs them.
#ifndef UNRECURSE_REWRITERS_CONTEXT_PRELUDEPLACES_H
#define UNRECURSE_REWRITERS_CONTEXT_PRELUDEPLACES_H

#include "clang/AST/ASTContext.h"
#include <map>

namespace clang::unrecurse {

class PreludePlaces {
public:
  explicit PreludePlaces(ASTContext &Ctx) : Ctx(Ctx) {}

  SourceLocation placeFor(const Decl *User);
  /// Whether the file of \p User has its own `#include <Header>` above it.
  bool isIncludedFor(const Decl *User, StringRef Header);

private:
  /// The start of a line, and the end of the #if branch that it is in.
  struct Spot {
    unsigned Offset;
    unsigned Limit;
    /// What the line before includes, if anything.
    StringRef Included;
    bool AfterIncludes;
  };
  struct Outline {
    std::vector<Spot> Spots;
    unsigned FirstDeclaration = ~0U;
    unsigned EndOfSupport = ~0U;
  };

  const Outline &outlineOf(FileID File);
  static std::vector<Spot> findSpots(StringRef Text);
  std::pair<FileID, unsigned> outermostStartOf(const Decl *D) const;

  ASTContext &Ctx;
  std::map<FileID, Outline> Outlines;
};

} // namespace clang::unrecurse

#endif
