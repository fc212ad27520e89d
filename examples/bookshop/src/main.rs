//! Serves the bookshop on 127.0.0.1, on the port in `PORT`, with sample data in memory.
//! `STAFF_TOKEN` is the bearer token of the staff. With `--mock`, it serves the mock.

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let port: u16 = std::env::var("PORT").map_or(Ok(3000), |port| port.parse())?;
    let staff_token = std::env::var("STAFF_TOKEN").unwrap_or_else(|_| "staff".to_owned());
    tracing_subscriber::fmt().with_writer(std::io::stderr).init();
    let ebooks = tempfile::tempdir()?;
    let app = match std::env::args().any(|own| own == "--mock") {
        true => bookshop::mock(),
        false => {
            bookshop::app(bookshop::sample_database().await?, staff_token, ebooks.path().into())
        }
    };
    let listener = tokio::net::TcpListener::bind(("127.0.0.1", port)).await?;
    println!("listening on http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, app).await?)
}
