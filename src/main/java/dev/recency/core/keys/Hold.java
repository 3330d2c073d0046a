package dev.recency.core.keys;

import org.jspecify.annotations.Nullable;

/**
 * Something that a {@link Call} must give up when it ends. It joins the call before it is taken.
 */
abstract class Hold {
  final Call call;
  @Nullable Hold older;

  Hold(Call call) {
    this.call = call;
  }

  /** Has the call give this up. Not in the constructor, which an error may cut short. */
  final void join() {
    older = call.holds;
    call.holds = this;
  }

  /** Gives it up, if it is still held. An error may cut this short, and then it is called again. */
  abstract void drop(@Nullable Throwable failureOfCall);

  /** Lets other threads see who holds it. */
  void publish() {}
}
