FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/fullcatch && /opt/fullcatch/bin/pip install --no-cache-dir -c constraints.txt .

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --create-home fullcatch && install -d -o fullcatch -g fullcatch /data /cache
COPY --from=build /opt/fullcatch /opt/fullcatch
ENV PATH=/opt/fullcatch/bin:$PATH FULLCATCH_DATA_DIR=/data FULLCATCH_CACHE_DIR=/cache
USER fullcatch
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["fullcatch", "serve", "--host", "0.0.0.0", "--port", "8000"]
