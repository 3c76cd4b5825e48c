// Owners whose type does not tell what they destroy: `std::function`,
// `std::any`, `std::exception_ptr`, and a `shared_ptr` that was made with a
// deleter or from another type.
#ifndef UNRECURSE_MATCHERS_CALLGRAPH_INDIRECT_ERASEDOWNERS_H
#define UNRECURSE_MATCHERS_CALLGRAPH_INDIRECT_ERASEDOWNERS_H

#include "matchers/callgraph/indirect/Flow.h"

namespace clang::unrecurse {

/// The destructors and deleters that type-erased owners in a subobject of type
/// \p T may run. \p Field is that subobject, or null for a base class.
FunctionList erasedDestructorsOf(QualType T, const FieldDecl *Field,
                                 Flow &Pointers);

} // namespace clang::unrecurse

#endif
