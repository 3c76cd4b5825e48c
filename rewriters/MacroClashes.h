// The user's macros that are named like a word of the text that a fix writes.
#ifndef UNRECURSE_REWRITERS_MACROCLASHES_H
#define UNRECURSE_REWRITERS_MACROCLASHES_H

#include "rewriters/Job.h"

namespace clang::unrecurse {

/// Those at \p Where that are named like a word of the support code.
std::set<std::string> macrosOverSupport(SourceLocation Where, const Job &J);

/// Refuses if a macro would replace the name of a member in the edits of \p J,
/// where the functions of \p G do not use it so themselves.
void checkMacrosOverEdits(const Group &G, Job &J);

} // namespace clang::unrecurse

#endif
