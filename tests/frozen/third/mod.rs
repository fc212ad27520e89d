//! A user's project with carriers, streamed uploads, pages, webhooks and a mock. None of its files may
//! change.

mod api;

use axum::middleware::map_response;
use specwire_runtime::client::{Client, Tower};
use specwire_runtime::server::{ETag, Failure, Refusal, Response};
use specwire_runtime::{File, Map};

use api::*;

#[derive(Clone)]
pub struct Sailor {
    name: String,
    rank: i64,
    wage: Option<i64>,
}

fn ann() -> Sailor {
    Sailor { name: "Ann".into(), rank: 2, wage: Some(30) }
}

struct Harbor;

impl SailorHooks for Harbor {
    fn is_purser(&self, _: &Sailor) -> bool {
        false
    }
}

impl ServerHooks for Harbor {
    fn refuse(&self, refusal: Refusal) -> Response {
        refusal.with_body(Trouble::new(refusal.status().to_string()))
    }
}

impl Api for Harbor {
    async fn replace_crew(&self, request: ReplaceCrew) -> Result<ReplaceCrewReply, Failure> {
        let mut sailor = (request.path.id == 1).then(ann).ok_or_else(Refusal::not_found)?;
        ETag::new(1).check(&request.head)?;
        request.read(&sailor)?.apply(&mut sailor);
        let crew = Map::from_iter([("mate".to_owned(), sailor)]);
        Ok(ReplaceCrewReply::Ok(request.write(self, crew)?))
    }

    async fn list_ports(&self, request: ListPorts) -> Result<ListPortsReply, Failure> {
        let next = request.query.after.is_none().then(|| "Oslo".to_owned());
        let names = vec![request.query.after.unwrap_or("Bari".into())];
        Ok(ListPortsReply::Ok(ListPortsResponse { names, next }))
    }

    async fn put_chart(&self, mut request: PutChart) -> Result<PutChartReply, Failure> {
        let mut size = 0;
        while let Some(mut file) = request.body.next_file().await? {
            while let Some(chunk) = file.chunk().await? {
                size += chunk.len();
            }
        }
        Ok(PutChartReply::Ok(format!("{} {size}", request.path.name)))
    }
}

impl ReceiverHooks for Harbor {}

impl Webhooks for Harbor {
    async fn hired(&self, request: Hired) -> Result<HiredReply, Failure> {
        assert_eq!(request.body.as_str(), r#"{"name":"Ann","rank":2}"#);
        Ok(HiredReply::NoContent)
    }
}

fn client(router: axum::Router) -> Client<Tower> {
    Client::new("").unwrap().through(router)
}

fn replacement(id: i64) -> ReplaceCrew {
    let input = SailorInput { name: " Bo ".into(), ..SailorInput::sample() };
    ReplaceCrew::new(id, specwire_runtime::operation::Payload::new(&input).unwrap())
}

#[tokio::test]
async fn the_committed_client_still_calls_pages_and_uploads() {
    let layer = map_response(async |response: Response| ([("x-port", "Bari")], response));
    let harbor = client(operations(Harbor).layer_on::<ListPorts, _>(layer).into_router());
    let crew = harbor.call(replacement(1)).await.unwrap();
    assert!(
        crew.as_str().starts_with(r#"{"mate":{"name":"Bo","rank":"#)
            && !crew.as_str().contains("wage")
    );
    let error = harbor.call(replacement(2)).await.unwrap_err();
    assert!(
        matches!(error.reply(), Some(ReplaceCrewReply::NotFound(own)) if own.why == "404 Not Found")
    );
    assert_eq!(harbor.items(ListPorts::new()).into_vec().await.unwrap(), ["Bari", "Oslo"]);
    assert_eq!(harbor.call(ListPorts::new().after("Cork")).await.unwrap().names, ["Cork"]);
    let chart = PutChart::new("north/sea".into(), PutChartRequest(File::new("deep")).into());
    assert_eq!(harbor.call(chart).await.unwrap(), "north/sea 4");
    assert_eq!(SERVERS[0].url(&[]).unwrap(), "http://127.0.0.1:80");
}

#[tokio::test]
async fn the_committed_mock_and_webhooks_still_answer() {
    client(router(Mock)).call(replacement(2)).await.unwrap();
    let hired = Hired::new(Hired::write(&Harbor, &ann()).unwrap());
    client(webhook_router(Harbor)).at("/hired").unwrap().call(hired).await.unwrap();
}

#[test]
fn the_stored_files_still_open() {
    let directory = tempfile::tempdir().unwrap();
    let project = specwire::Project::load("tests/frozen/third/specwire.toml").unwrap();
    let report =
        project.configure(|config| config.output(directory.path().join("api.rs"))).generate();
    assert_eq!(report.unwrap().changed().len(), 1);
}
