// The containers in which a function keeps frames that are copied in and out.
#ifndef UNRECURSE_REWRITERS_FORMS_FRAMES_FRAMESTORE_H
#define UNRECURSE_REWRITERS_FORMS_FRAMES_FRAMESTORE_H

#include "rewriters/emit/FunctionEmitter.h"

namespace clang::unrecurse {

class FrameStore {
public:
  /// A member of the frame. Holds is null for the tag.
  struct Field {
    std::string Declaration, Name;
    const Variable *Holds;
  };
  /// The value for a field.
  struct Entry {
    std::string Name, Value;
  };

  FrameStore(FunctionEmitter &FE, ArrayRef<Field> Fields)
      : FE(FE), Fields(Fields) {}
  virtual ~FrameStore() = default;

  /// The type of a frame, if that needs a definition.
  virtual std::string declareType();
  /// The variables of the store, and the statements that set it up.
  virtual std::string declare() = 0;
  /// The statements that release it.
  virtual std::string end() const { return ""; }

  /// \p Entries may leave out the fields that are dead, or that are false.
  virtual std::string push(ArrayRef<Entry> Entries) = 0;
  /// Assigns to fields of the top frame.
  std::string update(ArrayRef<Entry> Entries) const;
  /// The statements that must precede top().
  virtual std::string peek() const { return ""; }
  virtual std::string top(StringRef Field) const = 0;
  virtual std::string pop() const = 0;
  /// Whether pop() is one expression statement, which may follow a continuation
  /// as well as precede it.
  virtual bool canPopLate() const { return true; }

  virtual std::string isEmpty() const = 0;
  virtual std::string hasFrames() const { return "!" + isEmpty(); }
  virtual bool needsMemory() const { return true; }

protected:
  bool hasTag() const { return !Fields.empty() && !Fields[0].Holds; }
  /// A frame with one field is just that field.
  virtual bool isBare() const;
  /// Declares \p Declarator as a frame.
  std::string frame(const Twine &Declarator = "") const;
  const std::string &name() const {
    return FE.Name.shared(hasTag() ? "frames" : "pending");
  }

  FunctionEmitter &FE;
  SmallVector<Field, 8> Fields;
};

/// In Stacks.cpp. A stack on the heap, for a function that has \p Pushes places
/// at which it may have to grow.
std::unique_ptr<FrameStore> makeStack(FunctionEmitter &FE,
                                      ArrayRef<FrameStore::Field> Fields,
                                      unsigned Pushes);

/// In RecycledFrames.cpp. A store that needs no memory of its own, or null.
std::unique_ptr<FrameStore>
makeRecycledStore(FunctionEmitter &FE, ArrayRef<FrameStore::Field> Fields,
                  const Effects &CalleeEffects);

/// `{a, b}`, from \p First, if any, and the values of \p Entries.
std::string bracedValues(ArrayRef<FrameStore::Entry> Entries,
                         StringRef First = "");

} // namespace clang::unrecurse

#endif
