package dev.outcry.gateway.orders;

import dev.outcry.codec.EventSlicer.Reply;
import dev.outcry.codec.EventSlicer.Reports;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.log.StreamId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds the streams that an event concerns, by account and by stream. */
final class SubscriberIndex {
  private final Map<StreamId, ReportFeed> byStream = new HashMap<>();
  private final Map<String, List<ReportFeed>> byAccount = new HashMap<>();
  private final List<ReportFeed> ofAllAccounts = new ArrayList<>();
  private final List<ReportFeed> touched = new ArrayList<>();

  void join(StreamId id, ReportFeed feed, boolean allAccounts) {
    if (allAccounts) {
      ofAllAccounts.add(feed);
    }
    byStream.put(id, feed);
  }

  void follow(String account, ReportFeed feed) {
    byAccount.computeIfAbsent(account, a -> new ArrayList<>(1)).add(feed);
  }

  void leave(StreamId id, ReportFeed feed, Collection<String> accounts) {
    byStream.remove(id, feed);
    ofAllAccounts.remove(feed);
    for (String account : accounts) {
      byAccount.computeIfPresent(
          account,
          (a, feeds) -> {
            feeds.remove(feed);
            return feeds.isEmpty() ? null : feeds;
          });
    }
  }

  /** Has the feed told when the record that is being offered ends. */
  void touched(ReportFeed feed) {
    touched.add(feed);
  }

  void offer(EventRecord record) {
    if (byStream.isEmpty()) {
      return;
    }
    for (Reports reports : record.reports()) {
      offer(ofAllAccounts, record, reports);
      if (!byAccount.isEmpty()) {
        offer(byAccount.getOrDefault(reports.account(), List.of()), record, reports);
      }
    }
    for (Reply reply : record.replies()) {
      ReportFeed feed = byStream.get(StreamId.of(reply.answer().getStream()));
      if (feed != null) {
        feed.offer(record, reply);
      }
    }
    touched.forEach(ReportFeed::endOfRecord);
    touched.clear();
  }

  private static void offer(List<ReportFeed> feeds, EventRecord record, Reports reports) {
    for (int i = 0; i < feeds.size(); i++) {
      feeds.get(i).offer(record, reports);
    }
  }
}
