package dev.outcry.client;

import java.util.concurrent.ScheduledThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/** One daemon thread for callbacks and timers. Tasks given after shutdown are dropped. */
final class EventThread extends ScheduledThreadPoolExecutor {
  private volatile @Nullable Thread thread;

  EventThread(String name) {
    super(1, new DiscardPolicy());
    setRemoveOnCancelPolicy(true);
    setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    setThreadFactory(
        task -> {
          Thread made = new Thread(task, name);
          made.setDaemon(true);
          thread = made;
          return made;
        });
  }

  boolean isCurrent() {
    return Thread.currentThread().equals(thread);
  }
}
