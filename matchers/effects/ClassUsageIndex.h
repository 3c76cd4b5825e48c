// An index of what a translation unit does with its classes: it derives from
// them, instantiates them, points at them with `weak_ptr`, or casts between
// them.
#ifndef UNRECURSE_MATCHERS_EFFECTS_CLASSUSAGEINDEX_H
#define UNRECURSE_MATCHERS_EFFECTS_CLASSUSAGEINDEX_H

#include "matchers/ast/UserCode.h"
#include "matchers/configurations/Configurations.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

namespace clang::unrecurse {

/// The template that \p Class was instantiated from, or else the class itself.
const CXXRecordDecl *writtenClass(const CXXRecordDecl *Class);

/// As getDestructor(), which finds none in a template: Clang selects among the
/// declared ones only when it instantiates the class.
const CXXDestructorDecl *declaredDestructor(const CXXRecordDecl *Class);

class ClassUsageIndex {
public:
  ClassUsageIndex(const UserCode &Code, Configurations &Configs)
      : Configs(Configs), Code(Code) {}
  void collect(ASTContext &Ctx);
  ASTContext &context() const { return *Context; }

  /// Whether other files or configurations may use \p Class in ways that this
  /// unit does not show.
  bool isVisibleElsewhere(const CXXRecordDecl *Class) const {
    return !Code.seesAllUses(writtenClass(Class));
  }

  using Classes = SmallVector<const CXXRecordDecl *, 2>;
  /// The compiled classes that \p Written stands for; itself if no template.
  Classes instancesOf(const CXXRecordDecl *Written) const;
  Classes derivedFrom(const CXXRecordDecl *Base) const;

  /// Where a `weak_ptr` may refer to a \p T. Invalid if nowhere.
  SourceLocation weakPointerTo(QualType T) const { return find(Watched, T); }
  /// Where a `shared_ptr` to a \p T gets a deleter, an allocator or another
  /// object's count. Invalid if nowhere.
  SourceLocation customOwnerOf(QualType T) const { return find(Customized, T); }
  /// Where the owners of a \p T are counted. Invalid if nowhere.
  SourceLocation countOfOwners(QualType T) const { return find(Counted, T); }

  /// Whether a cast lets an object of another type be accessed as a \p T, or
  /// the other way round.
  bool isPunned(const Type *T) const { return Punned.contains(T); }

  /// Whether code that the compiler may evaluate has an object with a \p Class
  /// in it.
  bool isInConstantExpression(const CXXRecordDecl *Class) const;

  Configurations &Configs;
  const UserCode &Code;
  /// A standard stream may have been redirected to memory.
  bool RedirectsStreams = false;

private:
  class Visitor;
  ASTContext *Context = nullptr;
  using FirstUses = llvm::MapVector<const Type *, SourceLocation>;
  static SourceLocation find(const FirstUses &Seen, QualType T);

  llvm::SetVector<const CXXRecordDecl *> All;
  FirstUses Watched, Customized, Counted;
  llvm::SmallPtrSet<const Type *, 4> Punned, Evaluated;
};

} // namespace clang::unrecurse

#endif
