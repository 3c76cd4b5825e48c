// The containers in which SpilledFrames.cpp can keep its frames.
#ifndef UNRECURSE_REWRITERS_FORMS_FRAMES_FRAMESTORE_H
#define UNRECURSE_REWRITERS_FORMS_FRAMES_FRAMESTORE_H

#include "rewriters/emit/FunctionEmitter.h"

namespace clang::unrecurse {

class FrameStore {
public:
  virtual ~FrameStore() = default;

  /// A member of the frame, and the variable that it is for.
  struct Field {
    std::string Declaration, Name, Variable;
  };
  /// The value for a field; one that is not Needed is only a filler.
  struct Entry {
    std::string Name, Value;
    bool Needed;
  };

  virtual std::string declare(ArrayRef<Field> Fields) = 0;
  virtual std::string push(ArrayRef<Entry> Entries) = 0;
  /// Takes the variables back from the top frame.
  virtual std::string restore(ArrayRef<Field> Fields) = 0;
  /// An expression that drops the top frame; empty if restore() has done so.
  virtual std::string pop() const { return ""; }
  virtual std::string isEmpty() const = 0;
  virtual std::string hasFrames() const { return "!" + isEmpty(); }
  /// Statements before the first push, and after the last pop.
  virtual std::string begin() const { return ""; }
  virtual std::string end() const { return ""; }
  virtual bool needsMemory() const { return true; }
};

/// \p Type is the name of the frame's struct.
std::unique_ptr<FrameStore> makeStack(FunctionEmitter &FE, std::string Type);

/// For frames with nothing in them.
std::unique_ptr<FrameStore> makeCounter(FunctionEmitter &FE);

/// Keeps each frame in the memory of the node that \p Cell later makes.
std::unique_ptr<FrameStore> makeCellChain(FunctionEmitter &FE, std::string Type,
                                          const CXXNewExpr *Cell);

} // namespace clang::unrecurse

#endif
