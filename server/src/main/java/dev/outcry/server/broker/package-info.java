/** Apache Kafka, embedded. */
@NullMarked
package dev.outcry.server.broker;

import org.jspecify.annotations.NullMarked;
