package dev.outcry.gateway.orders;

import dev.outcry.codec.EventSlicer.Reply;
import dev.outcry.codec.EventSlicer.Reports;
import dev.outcry.gateway.delivery.EventRecord;
import dev.outcry.gateway.delivery.Interests;
import dev.outcry.log.StreamId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Finds the streams that an event concerns, by account and by stream. */
final class SubscriberIndex {
  private final Interests interests;
  private final Map<StreamId, ResponseBatcher> byStream = new HashMap<>();
  private final Map<String, List<ResponseBatcher>> byAccount = new HashMap<>();
  private final List<ResponseBatcher> ofAllAccounts = new ArrayList<>();
  private final List<ResponseBatcher> touched = new ArrayList<>();
  private int wantingBalances;

  SubscriberIndex(Interests interests) {
    this.interests = interests;
  }

  void join(StreamId id, ResponseBatcher stream, boolean allAccounts) {
    if (allAccounts) {
      ofAllAccounts.add(stream);
      interests.countAllAccounts(1);
    }
    byStream.put(id, stream);
    wantingBalances += stream.wantsBalances ? 1 : 0;
  }

  void follow(String account, ResponseBatcher stream) {
    byAccount.computeIfAbsent(account, a -> new ArrayList<>(1)).add(stream);
    interests.accounts.add(account);
  }

  void leave(StreamId id, ResponseBatcher stream, Collection<String> accounts) {
    byStream.remove(id, stream);
    wantingBalances -= stream.wantsBalances ? 1 : 0;
    interests.countAllAccounts(ofAllAccounts.remove(stream) ? -1 : 0);
    for (String account : accounts) {
      interests.accounts.remove(account);
      byAccount.computeIfPresent(
          account,
          (a, streams) -> {
            streams.remove(stream);
            return streams.isEmpty() ? null : streams;
          });
    }
  }

  boolean anyWantsBalances() {
    return wantingBalances > 0;
  }

  /** Returns the streams that follow the account and have asked for balances. */
  Stream<ResponseBatcher> wantingBalances(String account) {
    return Stream.concat(
            ofAllAccounts.stream(), byAccount.getOrDefault(account, List.of()).stream())
        .filter(stream -> stream.wantsBalances);
  }

  /** Registers a stream to be told when the current record ends. */
  void touched(ResponseBatcher stream) {
    touched.add(stream);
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
      ResponseBatcher stream = byStream.get(StreamId.of(reply.answer().getStream()));
      if (stream != null) {
        stream.offer(record, reply);
      }
    }
    touched.forEach(ResponseBatcher::endOfRecord);
    touched.clear();
  }

  private static void offer(List<ResponseBatcher> streams, EventRecord record, Reports reports) {
    for (int i = 0; i < streams.size(); i++) {
      streams.get(i).offer(record, reports);
    }
  }
}
