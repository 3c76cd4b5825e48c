// What a translation unit does with its classes: derives from them,
// instantiates them, watches them through weak pointers.
#ifndef UNRECURSE_MATCHERS_TEARDOWN_SURVEY_H
#define UNRECURSE_MATCHERS_TEARDOWN_SURVEY_H

#include "matchers/Syntax.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

namespace clang::unrecurse {

/// The text that \p Class was instantiated from, or the class itself.
const CXXRecordDecl *writtenClass(const CXXRecordDecl *Class);

/// Whether \p Class is in a header, so that other files may use it in ways
/// that this one does not show.
bool isVisibleElsewhere(const CXXRecordDecl *Class);

/// A place where the written class \p Class is initialised as an aggregate,
/// library code included. Invalid if there is none.
SourceLocation findAggregateInitialization(const CXXRecordDecl *Class);

class Survey {
public:
  explicit Survey(ASTContext &Ctx);

  using Classes = SmallVector<const CXXRecordDecl *, 2>;
  /// The compiled classes that \p Written stands for; itself if no template.
  Classes instancesOf(const CXXRecordDecl *Written) const;
  Classes derivedFrom(const CXXRecordDecl *Base) const;

  /// Where a `weak_ptr` may refer to a \p Class. Invalid if nowhere.
  SourceLocation weakPointerTo(const CXXRecordDecl *Class) const {
    return find(Watched, Class);
  }
  /// Where a `shared_ptr` to a \p Class gets a deleter, an allocator or another
  /// object's count. Invalid if nowhere.
  SourceLocation customOwnerOf(const CXXRecordDecl *Class) const {
    return find(Customized, Class);
  }

private:
  class Visitor;
  using Sightings = llvm::MapVector<const CXXRecordDecl *, SourceLocation>;
  static SourceLocation find(const Sightings &Seen, const CXXRecordDecl *Class);

  llvm::SetVector<const CXXRecordDecl *> All;
  Sightings Watched, Customized;
};

} // namespace clang::unrecurse

#endif
