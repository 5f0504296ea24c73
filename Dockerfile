FROM rust:1.95-bookworm AS build
RUN rustup target add wasm32-unknown-unknown
WORKDIR /source
COPY . .
RUN cargo build --release --locked --bin staffroom

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --home-dir /data --shell /usr/sbin/nologin staffroom \
    && install -d -o staffroom -g staffroom -m 700 /data
COPY --from=build /source/target/release/staffroom /usr/local/bin/staffroom
USER 10001
# The SQLite database and the signing key are made in the working folder.
WORKDIR /data
VOLUME /data
ENV STAFFROOM_LISTEN=0.0.0.0:3000
EXPOSE 3000
ENTRYPOINT ["staffroom"]
CMD ["serve"]
