FROM node:22-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm ci --ignore-scripts --no-audit --no-fund && npm pack
RUN npm install --prefix /app --omit=dev --ignore-scripts --no-audit --no-fund ./isoglot-*.tgz

FROM node:22-bookworm-slim
# cmake and g++ are for the Whisper pack, which is compiled for the processor that it runs on.
RUN apt-get update \
  && apt-get install -y --no-install-recommends \
    apertium apertium-eng-spa ca-certificates cmake espeak-ng ffmpeg g++ make \
    libreoffice-calc libreoffice-impress libreoffice-writer redis-server tini \
  && rm -rf /var/lib/apt/lists/*
COPY --from=build /app /app
ENV PATH=/app/node_modules/.bin:$PATH \
  NODE_ENV=production \
  XDG_DATA_HOME=/data \
  XDG_CACHE_HOME=/cache
RUN install -d -o node -g node /data /cache /files
USER node
WORKDIR /files
VOLUME ["/data", "/cache"]
EXPOSE 11223
ENTRYPOINT ["tini", "--", "isoglot"]
CMD ["serve", "--host", "0.0.0.0"]
