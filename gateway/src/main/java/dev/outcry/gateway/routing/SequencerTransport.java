package dev.outcry.gateway.routing;

import dev.outcry.log.v1.LinkRequest;
import dev.outcry.log.v1.LinkResponse;

/** The network as a gateway sees it: where its connections to sequencers come from. */
public interface SequencerTransport {
  /** Starts to connect. The connection takes messages at once. */
  Connection open(String address, Listener listener);

  /** One attempt to talk to a sequencer. Once it is closed, its listener hears nothing more. */
  interface Connection {
    void send(LinkRequest request);

    void close();
  }

  /** It is called on the gateway's thread. */
  interface Listener {
    void answered(LinkResponse answer);

    /** The sequencer predates pings. What was sent so far is lost, but it takes commands now. */
    void ignoresPings();

    void broke(String why);
  }
}
