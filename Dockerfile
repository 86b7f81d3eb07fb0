FROM debian:bookworm-slim AS build
WORKDIR /src
COPY scripts/packages scripts/install-packages scripts/
RUN scripts/install-packages build
COPY . .
RUN scripts/build release cueseek && strip build/release/cueseek build/release/cueseek-http

FROM debian:bookworm-slim
# --build-arg EXTRA_PACKAGES=media adds ffmpeg, for subtitle tracks inside MKV and MP4 files.
ARG EXTRA_PACKAGES=
COPY scripts/packages scripts/install-packages /tmp/scripts/
RUN /tmp/scripts/install-packages runtime client $EXTRA_PACKAGES \
 && rm -rf /tmp/scripts /var/lib/apt/lists/* /var/cache/apt/archives/*.deb \
 && useradd --uid 10001 --user-group --no-create-home --shell /usr/sbin/nologin cueseek \
 && install -d -o cueseek -g cueseek /data
COPY --from=build /src/build/release/cueseek /src/build/release/cueseek-http /usr/local/bin/
# A folder mounted here takes the samples' place.
COPY sample_subtitles /subtitles

USER 10001:10001
ENV CUESEEK_DB=/data/cueseek.db
VOLUME /data
EXPOSE 8080
# The server answers once the folder is indexed, which takes a while the first time.
HEALTHCHECK --start-period=10m --timeout=5s CMD ["curl", "-fsS", "http://127.0.0.1:8080/healthz"]
ENTRYPOINT ["cueseek"]
CMD ["serve", "/subtitles", "--host", "0.0.0.0"]
