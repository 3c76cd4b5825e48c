// The library functions whose effects are known. Any other function is judged
// by its body, and may do anything if it has none. So a missing function costs
// a more general form, while a wrong entry causes a wrong rewrite.
//
// To add a C function, put its name in the list in Library.cpp that describes
// it: isMemoryFunction, isPrintFunction or isStatefulFunction. If none fits,
// give it a case in cEffects. To add a function of namespace std, name it in
// isListedStdFunction, and in stdEffects or checksRange if it writes to an
// argument or throws. Listing a function also says that it does not keep the
// addresses that it is given.
#ifndef UNRECURSE_MATCHERS_EFFECTS_LIBRARY_H
#define UNRECURSE_MATCHERS_EFFECTS_LIBRARY_H

#include "matchers/effects/Effects.h"

namespace clang::unrecurse {

/// An object that a callee is given by reference or by pointer.
struct Operand {
  const Expr *Value;
  /// Value points at the object rather than being it.
  bool IsPointer;
  bool Writable;
};

struct Invocation {
  /// Null for a call through a pointer.
  const FunctionDecl *Callee = nullptr;
  /// The class of a member function; null otherwise.
  QualType Class;
  /// The object comes first, if there is one.
  SmallVector<Operand, 4> Operands;
  bool HasObject = false;
};

/// \p E is a call or a construction.
Invocation describeInvocation(const Expr *E);

struct LibraryEffects {
  Effects Own;
  SmallVector<Operand, 2> Reads, Writes;
  /// The type of an object that it may destroy; null if none.
  QualType Destroys;
};

/// None where the callee is not listed, or may run code of the user's.
std::optional<LibraryEffects> libraryEffects(const Expr *E,
                                             const Invocation &Called);

/// Whether \p F keeps no address that it is given, other than in its result or
/// as an element of its own object.
bool keepsNoOperand(const FunctionDecl *F);

/// Whether \p E calls a standard algorithm, which is done with its function
/// object when it returns.
bool callsAlgorithm(const Expr *E);

bool isCAllocator(const FunctionDecl *F);
bool mayThrow(const FunctionDecl *F);

} // namespace clang::unrecurse

#endif
