// Names for generated code that collide with nothing, and new names for those
// of the user's variables that would collide once their scopes are gone.
#ifndef UNRECURSE_REWRITERS_EMIT_NAMES_H
#define UNRECURSE_REWRITERS_EMIT_NAMES_H

#include "matchers/lowering/Plan.h"
#include "rewriters/context/RewriteContext.h"
#include "llvm/ADT/StringSet.h"

namespace clang::unrecurse {

class Names {
public:
  /// With \p MovesLocals, variables that outlast a step are declared at the top
  /// of the function.
  Names(RewriteContext &RC, const Plan &P, const Layout &Style,
        bool MovesLocals);

  /// A name like \p Hint, which is in camelCase, that nothing else has.
  std::string fresh(const Twine &Hint);
  /// As fresh(), but the same name whenever it is asked for.
  const std::string &shared(const Twine &Hint);

  /// Whether the function's text has the name \p Word for anything.
  bool has(StringRef Word) const {
    return Taken.contains(Word) || Global.contains(Word);
  }
  bool isFree(StringRef Name) const;
  void reserve(StringRef Name) { Taken.insert(Name); }
  /// Prepares for text that goes inside that of \p Outer: neither takes a name
  /// of the other, and all parameters but \p Unneeded are renamed as needed.
  void nestIn(Names &Outer, const ParmVarDecl *Unneeded);
  void endNesting() { Nested = nullptr; }

  /// Whether \p D can be renamed without expanding a macro.
  bool isPlainlyNamed(const ValueDecl *D) const;
  /// Renames \p Parameter in the function's head alone, so that the body can
  /// declare its name without shadowing it. Returns whether that was possible.
  bool renameInHead(const ValueDecl *Parameter);
  /// Gives \p Parameter two names, by renaming it in the head or else in the
  /// body.
  void separateFromHead(const ValueDecl *Parameter);
  /// The name that \p Parameter has in the function's head.
  std::string inHead(const ValueDecl *Parameter) const {
    return RenamedInHead.lookup_or(Parameter, of(Parameter));
  }
  /// \p Text, which is for the top of the function, with those names.
  std::string withNamesInHead(StringRef Text) const;

  /// The name of one of the user's declarations in the new text.
  std::string of(const ValueDecl *D) const {
    return Renamed.lookup_or(D, nameOf(D).str());
  }
  bool isRenamed(const ValueDecl *D) const { return Renamed.contains(D); }
  const std::string &of(const Variable &V);
  /// The enumerator for \p S.
  const std::string &of(const Step &S);

private:
  void collectTaken();
  void renameCollisions(bool MovesLocals);
  void claim(const ValueDecl *D, const Step *OnlyIn, bool MovesUp);
  void claimInScope(const ValueDecl *D, llvm::StringSet<> &Visible);
  void claimInScopes(const Block &Ops, llvm::StringSet<> Visible);
  bool collidesAtTop(const ValueDecl *D) const;

  RewriteContext &RC;
  const Plan &P;
  const Layout &Style;
  /// The function whose text is inside this one's, or around it.
  const Names *Nested = nullptr;
  llvm::StringSet<> Taken;
  /// The names that mean one thing throughout the function, and the names of
  /// variables that are local to single steps.
  llvm::StringSet<> Global;
  llvm::StringMap<SmallVector<const Step *, 1>> InSteps;
  llvm::DenseMap<const ValueDecl *, std::string> Renamed, RenamedInHead;
  std::map<const void *, std::string> Given;
  llvm::StringMap<std::string> Shared;
  llvm::StringSet<> Enumerators;
};

} // namespace clang::unrecurse

#endif
