// The library functions whose effects are known. Any other function is judged
// by its body, and may do anything if it has none. So a missing function costs
// a more general form, while a wrong entry causes a wrong rewrite.
//
// Add a C function to the list in Library.cpp that describes it:
// isMemoryFunction, isPrintFunction or isStatefulFunction. Their functions
// touch only what an argument points at directly, free nothing, and keep no
// address. One that does more, like `getline`, needs a case in cEffects. Add a
// function of namespace std to isListedStdFunction, which also says that it
// keeps no address. If it writes to an argument or throws, name it in
// stdEffects or checksRange too.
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
