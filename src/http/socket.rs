//! Wraps a client's socket with a write timeout and small reads, to bound its memory.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio::net::tcp::OwnedReadHalf;
use tokio_io_timeout::TimeoutWriter;

/// The write timeout, for a client that stops reading a response and so keeps its turn.
const READER_PATIENCE: Duration = Duration::from_secs(60);
/// The most bytes in one read. hyper's buffer starts at twice this, and grows when a read fills it.
const READ_BYTES: usize = 4 * 1024;

pub fn bounded(socket: TcpStream) -> impl AsyncRead + AsyncWrite + Send + Unpin {
    let (reader, writer) = socket.into_split();
    let mut writer = TimeoutWriter::new(writer);
    writer.set_timeout(Some(READER_PATIENCE));
    tokio::io::join(ShortReads(reader), Box::pin(writer))
}

struct ShortReads(OwnedReadHalf);

impl AsyncRead for ShortReads {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let room = buffer.remaining().min(READ_BYTES);
        let mut short = ReadBuf::new(buffer.initialize_unfilled_to(room));
        ready!(Pin::new(&mut self.0).poll_read(context, &mut short))?;
        let read = short.filled().len();
        buffer.advance(read);
        Poll::Ready(Ok(()))
    }
}
