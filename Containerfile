ARG BASE=debian:bookworm-slim

FROM $BASE AS runtime
RUN apt-get update && apt-get install -y --no-install-recommends python3 ca-certificates \
    && rm -rf /var/lib/apt/lists/*

FROM runtime AS build
# npm fetches GraphiQL's assets, so that the image needs no CDN.
RUN apt-get update && apt-get install -y --no-install-recommends python3-venv npm
COPY pyproject.toml constraints.txt hatch_build.py README.md /src/
COPY app /src/app
COPY sql /src/sql
COPY examples /src/examples
RUN python3 -m venv /opt/grantbook && /opt/grantbook/bin/pip install -c /src/constraints.txt /src

FROM runtime
COPY --from=build /opt/grantbook /opt/grantbook
RUN useradd --system grantbook && install -d -o grantbook -m 700 /data \
    && ln -s /data /var/lib/grantbook
USER grantbook
# This makes /data the default data folder, so any database URL outranks it.
ENV PATH=/opt/grantbook/bin:$PATH GRANTBOOK_HOST=0.0.0.0 XDG_DATA_HOME=/var/lib
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["grantbook"]
CMD ["serve"]
