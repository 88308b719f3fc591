/** The journal on real Kafka: its clients, their settings, and the creation of topics. */
@NullMarked
package dev.outcry.journal.kafka;

import org.jspecify.annotations.NullMarked;
