// Writes a builder's loop in place of the call that passes it a hole.
#ifndef UNRECURSE_REWRITERS_FORMS_LOOPS_INLINEDBUILDER_H
#define UNRECURSE_REWRITERS_FORMS_LOOPS_INLINEDBUILDER_H

#include "rewriters/emit/FunctionEmitter.h"

namespace clang::unrecurse {

/// The statements for \p Chain; none if the call has to stay.
std::optional<std::string> inlineBuilder(FunctionEmitter &Caller,
                                         const PostCallOp &Chain);

} // namespace clang::unrecurse

#endif
