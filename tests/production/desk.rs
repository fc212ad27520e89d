//! The service.

use std::sync::{Arc, Mutex};

use specwire_runtime::operation::{Event, Head, ItemStream};
use specwire_runtime::server::{Denial, ETag, Failure, Refusal};
use specwire_runtime::{BulkOptions, Fault, HookError, Paging, to_string};

use crate::api::{self, *};

#[derive(Clone)]
pub struct Ticket {
    pub id: i64,
    pub title: String,
    pub watchers: Vec<Agent>,
    pub margin: Option<i64>,
}

#[derive(Clone)]
pub struct Agent {
    pub id: i64,
}

#[derive(Clone, Default)]
pub struct Desk {
    pub reports: Arc<Mutex<Vec<String>>>,
}

/// The context of the serializers. Each look-up goes through it, and so sees one tenant.
pub struct Tenant(pub String);

impl TicketInputHooks for Tenant {
    async fn find_watchers(&self, ids: &[i64]) -> Result<Vec<Agent>, HookError> {
        let own = if self.0 == "acme" { 1..=3 } else { 4..=6 };
        Ok(ids.iter().filter(|id| own.contains(*id)).map(|&id| Agent { id }).collect())
    }
}

impl TicketHooks for Tenant {
    fn is_staff(&self, _: &Ticket) -> bool {
        self.0 == "staff"
    }
}

impl SharedInputHooks for Tenant {
    fn known_word(&self, title: String, _: Option<&Ticket>) -> Result<String, Fault> {
        if title == "asdf" { Err(Fault::invalid("This is no word.")) } else { Ok(title) }
    }
}

pub fn guest() -> Tenant {
    Tenant(String::new())
}

/// There are five, and one with a title that is too long.
pub fn ticket(id: i64) -> Result<Ticket, Failure> {
    let title = match id {
        1..=5 => format!("Ticket {}", id % 2),
        99 => "long ".repeat(5),
        _ => return Err(Refusal::not_found().into()),
    };
    Ok(Ticket { id, title, watchers: vec![Agent { id: 1 }], margin: Some(30) })
}

fn open_ticket(id: i64) -> Result<Ticket, Failure> {
    if id == 5 {
        return Err(Refusal::conflict().because(Fault::invalid("It is closed.")).into());
    }
    ticket(id)
}

impl ServerHooks for Desk {
    type Caller = Tenant;

    async fn authenticate(
        &self,
        credentials: Credentials,
        scopes: &[&str],
        _: &Head,
    ) -> Result<Tenant, Denial> {
        match credentials {
            Credentials::Token(token) if token.is("expired") => Err(Denial::Unauthorized),
            Credentials::Token(token) if token.is("reader") && !scopes.is_empty() => {
                Err(Denial::Forbidden)
            }
            Credentials::Token(own) | Credentials::Session(own) => {
                Ok(Tenant(own.expose().to_owned()))
            }
            _ => Ok(guest()),
        }
    }

    fn report(&self, operation: &str, error: HookError) {
        self.reports.lock().unwrap().push(format!("{operation}: {error}"));
    }
}

impl TicketsApi for Desk {
    async fn list_tickets(&self, request: ListTickets) -> Result<ListTicketsReply, Failure> {
        use ListTicketsQueryOrderingItem::{Id, MinusId, MinusTitle, Title};
        let (query, mut all) =
            (&request.query, (1..=5).map(ticket).collect::<Result<Vec<_>, _>>()?);
        let page = Paging::new(2).at_number(&request.head.uri, query.page, query.page_size)?;
        if page.is_past_end(5) {
            return Err(Refusal::not_found().into());
        }
        for key in query.ordering.iter().flatten().rev() {
            all.sort_by(|one, other| match key {
                Id => one.id.cmp(&other.id),
                MinusId => other.id.cmp(&one.id),
                Title => one.title.cmp(&other.title),
                MinusTitle => other.title.cmp(&one.title),
            });
        }
        let results = all.iter().skip(page.offset() as usize).take(page.limit() as usize);
        let reply = TicketPageOf { next: page.next(5), previous: page.previous(), results };
        Ok(ListTicketsReply::Ok(request.write(&guest(), reply)?))
    }

    async fn update_tickets(&self, request: UpdateTickets) -> Result<UpdateTicketsReply, Failure> {
        let (mut tickets, options) = (vec![ticket(1)?], BulkOptions::new().update_only());
        let bulk = request.read(&guest(), &tickets, options).await?;
        bulk.apply(&mut tickets, |_| unreachable!("it only updates"));
        Ok(UpdateTicketsReply::NoContent)
    }

    async fn get_ticket(&self, request: GetTicket) -> Result<GetTicketReply, Failure> {
        let ticket = ticket(request.path.id)?;
        let tag = ETag::new(7);
        tag.check(&request.head)?;
        let headers = GetTicketResponseHeaders::new(tag.into());
        Ok(GetTicketReply::Ok(request.write(&guest(), &ticket)?, headers))
    }

    async fn replace_ticket(
        &self,
        request: ReplaceTicket,
        tenant: Tenant,
    ) -> Result<ReplaceTicketReply, Failure> {
        let mut ticket = open_ticket(request.path.id)?;
        ETag::new(7).check(&request.head)?;
        request.read(&tenant, &ticket).await?.apply(&mut ticket);
        Ok(ReplaceTicketReply::Ok(request.write(&tenant, &ticket)?))
    }
}

impl FilesApi for Desk {
    async fn attach(&self, mut request: Attach) -> Result<AttachReply, Failure> {
        let mut files = Vec::new();
        while let Some(mut file) = request.body.next_file().await? {
            let mut content = Vec::new();
            while let Some(chunk) = file.chunk().await? {
                content.extend_from_slice(&chunk);
            }
            files.push((file.name.unwrap_or_default(), String::from_utf8(content)?));
        }
        let form = request.body.finish().await?;
        assert_eq!(form.files.len(), files.len());
        Ok(AttachReply::Ok(to_string(&(form.note, files))?))
    }

    async fn get_file(&self, request: GetFile) -> Result<GetFileReply, Failure> {
        assert_ne!(request.path.name, "panic", "no such file");
        Ok(GetFileReply::Ok(format!("file {}", request.path.name)))
    }

    async fn put_file(&self, mut request: PutFile) -> Result<PutFileReply, Failure> {
        let mut size = 0;
        while let Some(mut file) = request.body.next_file().await? {
            while let Some(chunk) = file.chunk().await? {
                size += chunk.len();
            }
        }
        Ok(PutFileReply::Ok(format!("{size} bytes in {}", request.path.name)))
    }

    async fn get_size(&self, request: GetSize) -> Result<GetSizeReply, Failure> {
        Ok(GetSizeReply::Ok(format!("size of {}", request.path.name)))
    }

    async fn add_scan(&self, request: AddScan) -> Result<AddScanReply, Failure> {
        Ok(AddScanReply::Ok(request.body.0.bytes.len().to_string()))
    }
}

impl Api for Desk {
    async fn get_me(&self, _: GetMe, tenant: Tenant) -> Result<GetMeReply, Failure> {
        Ok(GetMeReply::Ok(tenant.0))
    }

    async fn has_user(&self, _: HasUser) -> Result<HasUserReply, Failure> {
        Ok(HasUserReply::NoContent)
    }

    async fn get_log(&self, request: GetLog) -> Result<GetLogReply, Failure> {
        Ok(GetLogReply::Ok(format!("log {}", request.path.id)))
    }

    async fn echo(&self, request: Echo, _: Option<Tenant>) -> Result<EchoReply, Failure> {
        let links = vec![r#"</a,b>; title="x, \"y\"""#.to_owned(), "</c>".to_owned()];
        let last_modified = request.headers.if_modified_since;
        let headers = EchoResponseHeaders { link: Some(links), last_modified, set_cookie: None };
        let text = to_string(&(&request.query, &request.headers, &request.cookies))?;
        Ok(match request.head.preferred_media_type() {
            Some("application/json") => EchoReply::Ok(text.into(), headers),
            _ => EchoReply::OkText(text, headers),
        })
    }

    async fn list_customers(
        &self,
        request: ListCustomers,
        _: Tenant,
    ) -> Result<ListCustomersReply, Failure> {
        let ids = ["a", "b", "c&d", "e", "f"].into_iter();
        let mut rest = ids.filter(|own| Some(*own) > request.query.starting_after.as_deref());
        let data = rest.by_ref().take(3).map(|id| Customer::new(id.into())).collect();
        Ok(ListCustomersReply::Ok(ListCustomersResponse::new(data, rest.next().is_some())))
    }

    async fn add_customer(
        &self,
        request: AddCustomer,
        _: Tenant,
    ) -> Result<AddCustomerReply, Failure> {
        Ok(AddCustomerReply::Ok(Customer::new(to_string(&request.body)?)))
    }

    async fn search_numbers(&self, _: SearchNumbers) -> Result<SearchNumbersReply, Failure> {
        Ok(SearchNumbersReply::Ok(SearchNumbersResponse::new(Vec::new())))
    }

    async fn list_numbers(
        &self,
        request: ListNumbers,
        _: Tenant,
    ) -> Result<ListNumbersReply, Failure> {
        let headers = ListNumbersResponseHeaders { link: Some(request.head.uri.to_string()) };
        Ok(ListNumbersReply::Ok(Vec::new().into(), headers))
    }

    async fn get_feed(&self, _: GetFeed) -> Result<GetFeedReply, Failure> {
        let events = futures_util::stream::iter(["a", "", "panic"].into_iter().map(|id| {
            assert_ne!(id, "panic");
            Ok::<_, HookError>(Event::new(api::Customer::new(id.into())))
        }));
        Ok(GetFeedReply::OkEvents(ItemStream::new(events)))
    }
}
