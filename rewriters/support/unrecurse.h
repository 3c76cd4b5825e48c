/* Support code for functions that unrecurse has rewritten, in C++11 or C99.
   It carries no licence conditions. */

#ifdef __GNUC__
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wshadow"
#ifdef __cplusplus
#pragma GCC diagnostic ignored "-Weffc++"
#pragma GCC diagnostic ignored "-Wold-style-cast"
#endif
#endif

#ifndef UNRECURSE_HOOKS_V1
#define UNRECURSE_HOOKS_V1
#include <stdlib.h>
/* Define these first to use another allocator or failure action. */
#ifndef UNRECURSE_MALLOC
#define UNRECURSE_MALLOC(size) malloc(size)
#define UNRECURSE_FREE(block) free(block)
#endif
#ifndef UNRECURSE_FAIL
#define UNRECURSE_FAIL() abort()
#endif
#define UNRECURSE_STOP()                                                       \
  do {                                                                         \
    UNRECURSE_FAIL();                                                          \
    abort();                                                                   \
  } while (0)
#endif

#ifndef UNRECURSE_UNUSED_V1
#define UNRECURSE_UNUSED_V1
#ifdef __GNUC__
#define UNRECURSE_UNUSED __attribute__((unused))
#else
#define UNRECURSE_UNUSED
#endif
#endif

#ifndef UNRECURSE_MUSTTAIL_V1
#define UNRECURSE_MUSTTAIL_V1
#ifdef __has_attribute
#if __has_attribute(musttail)
#define UNRECURSE_MUSTTAIL __attribute__((musttail))
#endif
#endif
#ifndef UNRECURSE_MUSTTAIL
#define UNRECURSE_MUSTTAIL /* It is up to the optimiser. */
#endif
#endif

#ifdef __cplusplus

#ifndef UNRECURSE_SLOT_V1
#define UNRECURSE_SLOT_V1
#include <cstddef>
#include <new>
#include <type_traits>
#include <utility>
namespace unrecurse {
inline namespace v1 {
struct Room {
  void *bytes;
  bool &full;
};

/// Room for a value that begins and ends where the source says. Fill it with
/// `::new (slot) T(...)` or set().
template <class T> class Slot {
public:
  using Value = typename std::remove_cv<T>::type;
  Slot() = default;
  Slot(const Slot &) = delete;
  Slot &operator=(const Slot &) = delete;
  ~Slot() noexcept(std::is_nothrow_destructible<T>::value) { reset(); }

  T *get() { return static_cast<T *>(static_cast<void *>(bytes)); }
  T &operator*() { return *get(); }
  T *operator->() { return get(); }

  void set(Value value) { ::new (*this) Value(std::move(value)); }
  Value take() {
    struct Emptier {
      Slot &slot;
      ~Emptier() { slot.reset(); }
    } emptier{*this};
    return std::move(*const_cast<Value *>(get()));
  }
  void reset() {
    if (full) {
      full = false;
      // Otherwise GCC takes the bytes of a number for uninitialized.
      if (!std::is_trivially_destructible<T>::value)
        get()->Value::~Value();
    }
  }

  operator Room() {
    reset();
    return {bytes, full};
  }

private:
  alignas(T) unsigned char bytes[sizeof(T)];
  bool full = false;
};

/// Lets a Slot hold an array.
template <class Array> struct Box {
  Array items;
};
} // namespace v1
} // namespace unrecurse
inline void *operator new(std::size_t, ::unrecurse::Room room) {
  room.full = true;
  return room.bytes;
}
inline void operator delete(void *, ::unrecurse::Room room) {
  room.full = false;
}
#endif

#ifndef UNRECURSE_REFERENCE_SLOT_V1
#define UNRECURSE_REFERENCE_SLOT_V1
#include <memory>
namespace unrecurse {
inline namespace v1 {
/// For a template's type that may be a reference. Fill it with
/// `::new (slot) typename Slot<T>::Value(...)`.
template <class T> class Slot<T &> {
public:
  struct Value {
    Value(T &object) : address(std::addressof(object)) {}
    Value(T &&) = delete;
    T *address;
  };
  T *get() { return bound->address; }
  T &operator*() { return *get(); }
  T *operator->() { return get(); }
  void reset() { bound.reset(); }
  operator Room() { return bound; }

private:
  Slot<Value> bound;
};
} // namespace v1
} // namespace unrecurse
#endif

#ifndef UNRECURSE_STACK_V1
#define UNRECURSE_STACK_V1
#include <cstddef>
#include <cstdint>
#include <new>
#include <type_traits>
namespace unrecurse {
inline namespace v1 {
/// A stack whose frames never move. The first ones are in the object itself.
template <class Frame, class Memory> class BasicStack {
public:
  BasicStack() : next(frameAt(local)), first(next), limit(next + localCount) {}
  BasicStack(const BasicStack &) = delete;
  BasicStack &operator=(const BasicStack &) = delete;

  bool empty() const { return next == first; }
  std::size_t size() const {
    return current->below + static_cast<std::size_t>(next - first);
  }
  Frame &top() { return next[-1]; }
  /// As with local variables, fields without an initializer are not cleared.
  Frame &push() { return *::new (room()) Frame; }
  void push(const Frame &frame) { ::new (room()) Frame(frame); }
  void pop() {
    Frame *frame = --next;
    if (next == first && current->previous) {
      enter(current->previous);
      next = limit;
    }
    frame->~Frame();
  }

protected:
  void freeSegments() {
    while (Segment *segment = start.above) {
      start.above = segment->above;
      Memory::deallocate(segment);
    }
  }

private:
  struct Segment {
    Segment *previous, *above;
    Frame *frames;
    std::size_t count, below;
  };
  static constexpr std::size_t localCount = sizeof(Frame) > 64
                                                ? 2048 / sizeof(Frame) + 1
                                                : 32;

  static Frame *frameAt(void *place) { return static_cast<Frame *>(place); }
  void enter(Segment *segment) {
    current = segment;
    first = segment->frames;
    limit = first + segment->count;
  }
  void *room() {
    if (next == limit) {
      enter(current->above ? current->above : grow(current));
      next = first;
    }
    return next++;
  }
  static Segment *grow(Segment *last) {
    std::size_t count = 2 * last->count;
    char *block = static_cast<char *>(Memory::allocate(
        sizeof(Segment) + alignof(Frame) + count * sizeof(Frame)));
    char *frames = block + sizeof(Segment);
    frames += (0 - reinterpret_cast<std::uintptr_t>(frames)) % alignof(Frame);
    return last->above =
               ::new (block) Segment{last, nullptr, frameAt(frames), count,
                                     last->below + last->count};
  }

  alignas(Frame) unsigned char local[localCount * sizeof(Frame)];
  Frame *next, *first, *limit;
  Segment start{nullptr, nullptr, first, localCount, 0};
  Segment *current = &start;
};

template <class Frame> struct Stack : BasicStack<Frame, Stack<Frame>> {
  ~Stack() {
    while (!this->empty())
      this->pop();
    this->freeSegments();
  }
  static void *allocate(std::size_t size) { return ::operator new(size); }
  static void deallocate(void *block) { ::operator delete(block); }
};
} // namespace v1
} // namespace unrecurse
#endif

#ifndef UNRECURSE_MACHINE_V1
#define UNRECURSE_MACHINE_V1
#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#ifdef __GNUC__
#define UNRECURSE_RARE __attribute__((noinline, cold))
#else
#define UNRECURSE_RARE
#endif
namespace unrecurse {
inline namespace v1 {
/// Runs functions that call each other. A call pushes a frame and returns here;
/// the frame on top then takes its next step.
class Driver {
public:
  struct Header {
    Header *caller;
    void (*step)(Header *);
    void (*destroy)(Header *);
    /// Where the frame goes on after an exception; 0 outside any try.
    int handler;
  };

  explicit Driver(void *(*allocator)(std::size_t)) : allocate(allocator) {}
  Driver(const Driver &) = delete;
  Driver &operator=(const Driver &) = delete;

  void clear(void (*deallocate)(void *)) {
    while (top)
      pop();
    while (Segment *segment = start.above) {
      start.above = segment->above;
      deallocate(segment);
    }
  }

  template <class Entry, class Body> void push(const Body &body) {
    top = ::new (room(sizeof(Entry), alignof(Entry))) Entry(top, body);
    called = true;
    ++depth;
  }
  void pop() {
    Header *frame = top;
    top = frame->caller;
    --depth;
    next = reinterpret_cast<char *>(frame);
    if (next < current->begin || next >= current->end)
      leaveSegment();
    if (frame->destroy)
      frame->destroy(frame);
  }
  void runSteps() {
    while (top) {
      called = false;
      top->step(top);
      if (!called)
        pop();
    }
  }

  Header *top = nullptr;
  std::size_t depth = 0;
  std::exception_ptr *thrown = nullptr;
  /// The frame that has just taken a step is to take another.
  bool called = false;

private:
  struct Segment {
    Segment *previous, *above;
    char *begin, *end;
  };

  void *room(std::size_t size, std::size_t alignment) {
    if (std::size_t(current->end - next) < size + alignment)
      enterSegment(size + alignment);
    char *place = next;
    // Every frame has a Header, and so leaves `next` aligned for one.
    if (alignment > alignof(Header))
      place += (0 - reinterpret_cast<std::uintptr_t>(next)) % alignment;
    next = place + size;
    return place;
  }
  UNRECURSE_RARE void enterSegment(std::size_t size) {
    do {
      current = current->above ? current->above : grow(size);
      next = current->begin;
    } while (std::size_t(current->end - next) < size);
  }
  Segment *grow(std::size_t size) {
    size += 2 * std::size_t(current->end - current->begin);
    char *block = static_cast<char *>(allocate(sizeof(Segment) + size));
    char *begin = block + sizeof(Segment);
    return current->above =
               ::new (block) Segment{current, nullptr, begin, begin + size};
  }
  UNRECURSE_RARE void leaveSegment() {
    do
      current = current->previous;
    while (next < current->begin || next >= current->end);
  }

  void *(*allocate)(std::size_t);
  alignas(std::max_align_t) char local[2048];
  char *next = local;
  Segment start{nullptr, nullptr, local, local + sizeof local};
  Segment *current = &start;
};

/// Where a call leaves its result: in a Slot, or in a plain variable. A
/// reference is left as a pointer.
struct Target {
  Driver *driver;
  void *place;
  bool isSlot;
  /// The caller's frame is done with, and makes way.
  bool replaces;
};

template <class R> struct Delivery {
  using Held = typename std::remove_cv<R>::type;
  using Given = Held;
  static void store(const Target &to, Held &value, std::true_type) {
    if (to.isSlot)
      store(to, value, std::false_type());
    else if (to.place)
      *static_cast<Held *>(to.place) = std::move(value);
  }
  static void store(const Target &to, Held &value, std::false_type) {
    if (to.place)
      ::new (*static_cast<Slot<Held> *>(to.place)) Held(std::move(value));
  }
  static void store(const Target &to, Held &value) {
    store(to, value, std::is_trivially_move_assignable<Held>());
  }
  static R take(Slot<Held> &slot) { return slot.take(); }
};
template <class R, class T> struct ReferenceDelivery {
  using Held = T *;
  using Given = R;
  static void store(const Target &to, T &value) {
    Held address = std::addressof(value);
    Delivery<Held>::store(to, address);
  }
  static R take(Slot<Held> &slot) { return static_cast<R>(**slot); }
};
template <class T> struct Delivery<T &> : ReferenceDelivery<T &, T> {};
template <class T> struct Delivery<T &&> : ReferenceDelivery<T &&, T> {};
template <> struct Delivery<void> {
  struct Held {};
  using Given = Held;
  static void take(Slot<Held> &) {}
};

/// One running call of a function whose result is an R.
template <class R> class CallOf {
public:
  using Type = CallOf;
  CallOf(const Target &where) : to(where) {}

  /// How many calls were pending when this one was made.
  std::size_t depth() const { return to.driver->depth; }

  void finish(typename Delivery<R>::Given value) const {
    Delivery<R>::store(to, value);
  }
  /// These say what becomes of the result of a call that this one makes.
  template <class T> Target into(T &variable) const {
    return {to.driver, std::addressof(variable), false, false};
  }
  template <class T> Target into(Slot<T> &slot) const {
    return {to.driver, &slot, true, false};
  }
  Target ignore() const { return {to.driver, nullptr, false, false}; }
  Target tail() const { return {to.driver, to.place, to.isSlot, true}; }

  /// For an object whose class is a template argument: runs `push` if that
  /// yields a pointer to this very class, else `direct`.
  template <class Object, class Push, class Direct>
  void pushOrCall(Object &&object, Push push, Direct direct) const {
    choose(object, push, direct, 0);
    to.driver->called = true;
  }

  /// Enters or leaves a try: an exception will resume this call at `handler`.
  template <class Step> void catchAt(Step handler) const {
    to.driver->top->handler = static_cast<int>(handler);
  }
  void catchNothing() const { to.driver->top->handler = 0; }
  /// Sets `step` to the handler, if an exception has unwound to this call.
  template <class Step> void divert(Step &step) const {
    if (*to.driver->thrown)
      step = static_cast<Step>(to.driver->top->handler);
  }
  /// Throws the pending exception again, which ends `slots` on its way.
  template <class... Slots> [[noreturn]] void rethrow(Slots &...slots) const {
    std::exception_ptr thrown = *to.driver->thrown;
    *to.driver->thrown = nullptr;
    unwind(thrown, slots...);
  }

  Target to;

private:
  template <class Object, class Push, class Direct>
  static auto choose(Object &object, Push &push, Direct &, int) ->
      typename std::enable_if<
          std::is_same<decltype(push(object)),
                       typename std::remove_cv<Object>::type *>::value>::type {
    push(object);
  }
  template <class Object, class Push, class Direct>
  static void choose(Object &object, Push &, Direct &direct, long) {
    direct(object);
  }
  [[noreturn]] static void unwind(std::exception_ptr &thrown) {
    std::rethrow_exception(thrown);
  }
  template <class First, class... Rest>
  [[noreturn]] static void unwind(std::exception_ptr &thrown, First &first,
                                  Rest &...rest) {
    struct Ender {
      First &slot;
      ~Ender() { slot.reset(); }
    } ender{first};
    unwind(thrown, rest...);
  }
};
/// An alias, so that it takes no part in deducing template arguments.
template <class R> using Call = typename CallOf<R>::Type;

template <class Frame, class Body> struct Entry : Driver::Header {
  Entry(Driver::Header *from, const Body &steps) noexcept
      : Driver::Header{
            from, &stepOf,
            std::is_trivially_destructible<Entry>::value ? nullptr : &destroyOf,
            0},
        body(steps) {}
  static void stepOf(Driver::Header *header) {
    Entry *entry = static_cast<Entry *>(header);
    entry->body(entry->frame);
  }
  static void destroyOf(Driver::Header *header) {
    static_cast<Entry *>(header)->~Entry();
  }
  Body body;
  Frame frame;
};

/// Pushes a Frame. The driver calls `steps(frame)` until that returns without
/// having pushed another.
template <class Frame, class R, class Body>
inline void push(const CallOf<R> &call, const Body &steps) {
  if (call.to.replaces)
    call.to.driver->pop();
  call.to.driver->template push<Entry<Frame, Body>>(steps);
}

/// The outermost call: push its frame, then run().
template <class R> class Machine {
public:
  Machine() : driver(::operator new) {}
  ~Machine() { driver.clear(::operator delete); }

  Target call() { return {&driver, &result, true, false}; }
  R run() {
    driver.runSteps();
    return Delivery<R>::take(result);
  }
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
  /// As run(), for functions with a call inside a try.
  R runCatching() {
    struct Unwinder {
      Driver &driver;
      ~Unwinder() {
        while (driver.top && !driver.top->handler)
          driver.pop();
      }
    };
    std::exception_ptr thrown;
    driver.thrown = &thrown;
    while (driver.top)
      try {
        Unwinder unwinder{driver};
        driver.runSteps();
      } catch (...) {
        if (!driver.top)
          throw;
        thrown = std::current_exception();
      }
    return Delivery<R>::take(result);
  }
#endif

private:
  Slot<typename Delivery<R>::Held> result{};
  Driver driver;
};
} // namespace v1
} // namespace unrecurse
#endif

#ifndef UNRECURSE_SMALL_STACK_V1
#define UNRECURSE_SMALL_STACK_V1
#include <cstddef>
#include <cstdint>
#include <new>
namespace unrecurse {
inline namespace v1 {
/// The memory of a SmallStack; the first frames are in the object itself. As a
/// member it would keep the stack's pointers out of registers.
template <class Frame> class Buffer {
public:
  Buffer() {}
  Buffer(const Buffer &) = delete;
  Buffer &operator=(const Buffer &) = delete;
  ~Buffer() {
    if (block)
      ::operator delete(block);
  }

  static constexpr std::size_t localCount = sizeof(Frame) > 64
                                                ? 2048 / sizeof(Frame) + 1
                                                : 32;
  Frame *begin() { return static_cast<Frame *>(static_cast<void *>(local)); }

  /// Moves `count` frames to a place with room for twice as many.
#ifdef __GNUC__
  __attribute__((noinline))
#endif
  Frame *grow(Frame *frames, std::size_t count) {
    Buffer old;
    old.block = ::operator new(alignof(Frame) + 2 * count * sizeof(Frame));
    char *place = static_cast<char *>(old.block);
    place += (0 - reinterpret_cast<std::uintptr_t>(place)) % alignof(Frame);
    Frame *moved = static_cast<Frame *>(static_cast<void *>(place));
    for (std::size_t i = 0; i < count; ++i) {
      ::new (static_cast<void *>(moved + i)) Frame(frames[i]);
      frames[i].~Frame();
    }
    void *larger = old.block;
    old.block = block;
    block = larger;
    return moved;
  }

private:
  alignas(Frame) unsigned char local[localCount * sizeof(Frame)];
  void *block = nullptr;
};

/// A stack of plain values, which move when it grows.
template <class Frame> class SmallStack {
public:
  explicit SmallStack(Buffer<Frame> &memory)
      : buffer(memory), first(memory.begin()), next(first),
        limit(first + Buffer<Frame>::localCount) {}
  SmallStack(const SmallStack &) = delete;
  SmallStack &operator=(const SmallStack &) = delete;
  ~SmallStack() {
    while (!empty())
      pop();
  }

  bool empty() const { return next == first; }
  std::size_t size() const { return static_cast<std::size_t>(next - first); }
  Frame &top() { return next[-1]; }
  void pop() { (--next)->~Frame(); }
#ifdef __GNUC__
  __attribute__((always_inline))
#endif
  void push(Frame frame) {
    if (next == limit) {
      std::size_t count = size();
      first = buffer.grow(first, count);
      next = first + count;
      limit = next + count;
    }
    ::new (static_cast<void *>(next++)) Frame(frame);
  }

private:
  Buffer<Frame> &buffer;
  Frame *first, *next, *limit;
};
} // namespace v1
} // namespace unrecurse
#endif

#ifndef UNRECURSE_BARE_MEMORY_V1
#define UNRECURSE_BARE_MEMORY_V1
namespace unrecurse {
inline namespace v1 {
/// Allocates without the C++ runtime.
struct BareMemory {
  static void *allocate(std::size_t size) {
    if (void *block = UNRECURSE_MALLOC(size))
      return block;
    UNRECURSE_STOP();
  }
  static void deallocate(void *block) { UNRECURSE_FREE(block); }
};
} // namespace v1
} // namespace unrecurse
#endif

#ifndef UNRECURSE_BARE_STACK_V1
#define UNRECURSE_BARE_STACK_V1
namespace unrecurse {
inline namespace v1 {
/// A Stack that needs no C++ runtime, for code that never throws.
template <class Frame> struct BareStack : BasicStack<Frame, BareMemory> {
  void pop() {
    BasicStack<Frame, BareMemory>::pop();
    if (this->empty())
      this->freeSegments();
  }
};
} // namespace v1
} // namespace unrecurse
#endif

#ifndef UNRECURSE_BARE_MACHINE_V1
#define UNRECURSE_BARE_MACHINE_V1
namespace unrecurse {
inline namespace v1 {
/// A Machine that needs no C++ runtime, for code that never throws and whose
/// result is plain.
template <class R> class BareMachine {
public:
  BareMachine() : result(), driver(BareMemory::allocate) {}
  Target call() { return {&driver, &result, false, false}; }
  R run() {
    driver.runSteps();
    driver.clear(BareMemory::deallocate);
    return static_cast<R>(result);
  }

private:
  typename Delivery<R>::Held result;
  Driver driver;
};
} // namespace v1
} // namespace unrecurse
#endif

#ifndef UNRECURSE_DISPOSAL_V1
#define UNRECURSE_DISPOSAL_V1
#include <cstddef>
#include <memory>
#include <new>
#include <utility>
namespace unrecurse {
inline namespace v1 {
/// Lets destructors nest to a fixed depth. What lies deeper waits until the
/// outermost one gets to it; without memory for that, it nests as it used to.
class Disposal {
public:
  template <class Owner> static void run(Owner &owner) noexcept {
    if (isEmpty(owner, 0))
      return;
    State &state = current();
    ++state.depth;
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    try {
      release(owner, state);
    } catch (const std::bad_alloc &) { // Some containers allocate to move.
    }
#else
    release(owner, state);
#endif
    while (state.depth == 1 && state.waiting) {
      Waiting *first = state.waiting;
      state.waiting = first->next;
      delete first;
    }
    --state.depth;
  }
  template <class Owner, std::size_t N>
  static void run(Owner (&owners)[N]) noexcept {
    for (Owner &owner : owners)
      run(owner);
  }

private:
  struct Waiting {
    Waiting *next = nullptr;
    virtual ~Waiting() = default;
  };
  template <class Owner> struct Holder final : Waiting {
    explicit Holder(Owner &from) : owner(std::move(from)) {}
    Owner owner;
  };
  struct State {
    int depth;
    Waiting *waiting;
  };
  static State &current() {
    static thread_local State state;
    return state;
  }

  template <class Owner> static void release(Owner &owner, State &state) {
    Waiting *later =
        state.depth > 32 ? new (std::nothrow) Holder<Owner>(owner) : nullptr;
    if (!later)
      return clear(owner, 0);
    later->next = state.waiting;
    state.waiting = later;
  }
  template <class T> static auto clear(T &t, int) -> decltype(t.clear()) {
    t.clear();
  }
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic push // GCC 12 is wrong about a moved std::variant.
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
  template <class Owner> static void clear(Owner &owner, long) {
    (void)Owner(std::move(owner));
  }
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic pop
#endif
  template <class T> static auto isEmpty(T &t, int) -> decltype(t.empty()) {
    return t.empty();
  }
  template <class T> static auto isEmpty(T &t, int) -> decltype(!t.get()) {
    return !t;
  }
  template <class T> static bool isEmpty(T &, long) { return false; }
};

/// Empties an owner or a container, in bounded stack.
template <class Owner>
#ifdef __cpp_constexpr_dynamic_alloc
constexpr void dispose(Owner &owner) noexcept {
  if (!__builtin_is_constant_evaluated())
#else
void dispose(Owner &owner) noexcept {
#endif
    Disposal::run(owner);
}

/// `delete node`, in bounded stack.
template <class T> void destroy(T *node) noexcept {
  std::unique_ptr<T> owner(node);
  Disposal::run(owner);
}
} // namespace v1
} // namespace unrecurse
#endif

#endif

#ifndef UNRECURSE_C_STACK_V1
#define UNRECURSE_C_STACK_V1
#include <string.h>
#ifdef __GNUC__
#define UNRECURSE_MAY_ALIAS __attribute__((may_alias))
#else
#define UNRECURSE_MAY_ALIAS
#endif
typedef union {
  long double number;
  void *pointer;
} unrecurse_cell;
typedef struct unrecurse_segment {
  struct unrecurse_segment *previous, *above;
  /* `used` is where the segment was filled to when the stack left it. */
  char *begin, *end, *used;
  unrecurse_cell cells[1];
} unrecurse_segment;
/* A stack whose frames never move. The first ones are in `local`. */
typedef struct {
  char *next;
  size_t depth;
  unrecurse_segment *current, start;
  union {
    unrecurse_cell cell;
    char bytes[1024];
  } local;
} unrecurse_stack;

UNRECURSE_UNUSED static inline void unrecurse_begin(unrecurse_stack *stack) {
  stack->depth = 0;
  stack->current = &stack->start;
  stack->start.previous = stack->start.above = NULL;
  stack->next = stack->start.begin = stack->start.used = stack->local.bytes;
  stack->start.end = stack->next + sizeof stack->local;
}
UNRECURSE_UNUSED static void unrecurse_grow(unrecurse_stack *stack,
                                            size_t size) {
  unrecurse_segment *last = stack->current, *above = last->above;
  if (!above) {
    size += 2 * (size_t)(last->end - last->begin);
    above = (unrecurse_segment *)UNRECURSE_MALLOC(sizeof *above + size);
    if (!above)
      UNRECURSE_STOP();
    above->previous = last;
    above->above = NULL;
    above->begin = (char *)above + sizeof *above;
    above->end = above->begin + size;
    last->above = above;
  }
  last->used = stack->next;
  stack->current = above;
  stack->next = above->begin;
}
UNRECURSE_UNUSED static inline void *unrecurse_push(unrecurse_stack *stack,
                                                    size_t size) {
  while ((size_t)(stack->current->end - stack->next) < size)
    unrecurse_grow(stack, size);
  ++stack->depth;
  stack->next += size;
  return stack->next - size;
}
UNRECURSE_UNUSED static inline int unrecurse_empty(unrecurse_stack *stack) {
  return stack->next == stack->local.bytes;
}
UNRECURSE_UNUSED static inline void *unrecurse_top(unrecurse_stack *stack,
                                                   size_t size) {
  return stack->next - size;
}
/* The frame stays readable until the next push. */
UNRECURSE_UNUSED static inline void *unrecurse_pop(unrecurse_stack *stack,
                                                   size_t size) {
  char *frame = stack->next -= size;
  --stack->depth;
  while (stack->next == stack->current->begin && stack->current->previous) {
    stack->current = stack->current->previous;
    stack->next = stack->current->used;
  }
  return frame;
}
UNRECURSE_UNUSED static inline void unrecurse_end(unrecurse_stack *stack) {
  while (stack->start.above) {
    unrecurse_segment *segment = stack->start.above;
    stack->start.above = segment->above;
    UNRECURSE_FREE(segment);
  }
}
#endif

#ifndef UNRECURSE_C_MACHINE_V1
#define UNRECURSE_C_MACHINE_V1
/* Runs functions that call each other. A call pushes a frame and returns to
   unrecurse_run; the frame on top then takes its next step. */
typedef struct unrecurse_machine {
  unrecurse_stack stack;
  int called;
} unrecurse_machine;
typedef void unrecurse_steps(unrecurse_machine *machine, void *frame);
/* Stands above each frame. */
typedef union UNRECURSE_MAY_ALIAS {
  struct {
    unrecurse_steps *steps;
    size_t size;
  } is;
  unrecurse_cell cell;
} unrecurse_footer;

UNRECURSE_UNUSED static inline void *unrecurse_call(unrecurse_machine *machine,
                                                    unrecurse_steps *steps,
                                                    size_t size) {
  size_t cell = sizeof(unrecurse_cell);
  size_t whole = (size + cell - 1) / cell * cell + sizeof(unrecurse_footer);
  void *frame = unrecurse_push(&machine->stack, whole);
  unrecurse_footer *footer =
      (unrecurse_footer *)unrecurse_top(&machine->stack, sizeof *footer);
  footer->is.steps = steps;
  footer->is.size = whole;
  machine->called = 1;
  return frame;
}
/* Drops the frame on top, which stays readable until the next call. */
UNRECURSE_UNUSED static inline void
unrecurse_leave(unrecurse_machine *machine) {
  unrecurse_footer *footer =
      (unrecurse_footer *)unrecurse_top(&machine->stack, sizeof *footer);
  unrecurse_pop(&machine->stack, footer->is.size);
}
UNRECURSE_UNUSED static inline void unrecurse_run(unrecurse_machine *machine) {
  while (!unrecurse_empty(&machine->stack)) {
    unrecurse_footer *footer =
        (unrecurse_footer *)unrecurse_top(&machine->stack, sizeof *footer);
    machine->called = 0;
    footer->is.steps(machine, unrecurse_top(&machine->stack, footer->is.size));
    if (!machine->called)
      unrecurse_leave(machine);
  }
  unrecurse_end(&machine->stack);
}
#endif

#ifdef __GNUC__
#pragma GCC diagnostic pop
#endif
