// The includes and support code that fixes need at the top of a file.
#ifndef UNRECURSE_REWRITERS_RESULT_PRELUDE_H
#define UNRECURSE_REWRITERS_RESULT_PRELUDE_H

#include "rewriters/result/Finding.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

namespace clang::unrecurse {

/// The one insertion that serves all \p Needs of a file with the text
/// \p Contents. None if the file has it all. It is not to be reformatted.
std::optional<Edit> preludeEdit(llvm::ArrayRef<Prelude> Needs,
                                llvm::StringRef Contents,
                                const Settings &Wanted);

/// The words of the support code that a macro must not replace.
const std::set<std::string> &supportWords();

/// The last line of the support code that is pasted into a file.
llvm::StringRef endOfPastedSupport();

/// The file that --support-header writes. It serves both C and C++.
llvm::StringRef supportHeader();

} // namespace clang::unrecurse

#endif
